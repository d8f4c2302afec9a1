/* The oracle knows nothing of QR or of I and Q apart. It whitens the layers not yet cancelled, as Gaussian noise, with
 * LAPACKE, and sums over the whole constellation in double precision. */
#include <lapacke.h>
#include <string.h>

#include "support/slot.h"

typedef struct {
  double entropy_bits, loss_bits;
  uint32_t far_wrong; /* LLRs of the wrong sign beyond 25 nats, where each may be off by ln 2 */
} Sums;

typedef struct {
  const TestSlot *slot;
  const char *receiver;
  double interferer_energy, nu;
  uint32_t failed_layers;
  size_t re;
  uint32_t cancelled; /* a bit for each layer */
  double complex symbols[SL_MAX_LAYERS];
  double variances[SL_MAX_LAYERS];
  Sums *sums;
} Oracle;

typedef struct {
  double nats[SL_MAX_QM];
  double complex likeliest, mean;
  double variance;
} Posterior;

static bool is(const Oracle *oracle, const char *receiver) {
  return strcmp(oracle->receiver, receiver) == 0;
}

static double norm2(double complex value) {
  return creal(value * conj(value));
}

/* The filter's response to each layer. Returns its output. */
static double complex whitened_match(const Oracle *oracle, uint32_t layer, double complex responses[SL_MAX_LAYERS]) {
  const TestSlot *slot = oracle->slot;
  const uint32_t rx = slot->shape.rx;
  double complex covariance[SL_MAX_RX * SL_MAX_RX];
  double complex filter[SL_MAX_RX];
  for (uint32_t a = 0; a < rx; a++) {
    filter[a] = test_slot_channel(slot, oracle->re, a, layer);
    for (uint32_t b = 0; b < rx; b++) {
      covariance[b * rx + a] = a == b;
      for (uint32_t other = 0; other < slot->shape.layers; other++)
        if (other != layer && !(oracle->cancelled >> other & 1))
          covariance[b * rx + a] += oracle->interferer_energy * test_slot_channel(slot, oracle->re, a, other) *
                                    conj(test_slot_channel(slot, oracle->re, b, other));
    }
  }
  CHECK(LAPACKE_zposv(LAPACK_COL_MAJOR, 'U', (int)rx, 1, covariance, (int)rx, filter, (int)rx) == 0);
  double complex output = 0;
  memset(responses, 0, SL_MAX_LAYERS * sizeof *responses);
  for (uint32_t a = 0; a < rx; a++) {
    output += conj(filter[a]) * sl_grid_get(&slot->y, a, oracle->re);
    for (uint32_t other = 0; other < slot->shape.layers; other++)
      responses[other] += conj(filter[a]) * test_slot_channel(slot, oracle->re, a, other);
  }
  return output;
}

static Posterior posterior(const Oracle *oracle, uint32_t layer) {
  const uint32_t qm = oracle->slot->shape.qm;
  double complex responses[SL_MAX_LAYERS];
  double complex output = whitened_match(oracle, layer, responses);
  /* From the filter's output to the linear estimate of a Gaussian symbol, and the variance of its error. */
  const double scale = 1 / (creal(responses[layer]) + 1 / oracle->interferer_energy);
  double variance = scale;
  for (uint32_t other = 0; other < SL_MAX_LAYERS; other++) {
    output -= responses[other] * oracle->symbols[other];
    variance += norm2(scale * responses[other]) * oracle->variances[other];
  }
  const double curvature = fmax(1 / variance - 1 / oracle->interferer_energy + oracle->nu, 0);
  Posterior found = {0};
  double metrics[1 << SL_MAX_QM];
  double best = HUGE_VAL;
  for (uint32_t label = 0; label < 1U << qm; label++) {
    const double complex point = test_qam_point(qm, label);
    metrics[label] = curvature * norm2(point) - 2 * creal(conj(point) * output) * scale / variance;
    found.likeliest = metrics[label] < best ? point : found.likeliest;
    best = fmin(best, metrics[label]);
  }
  double sums[SL_MAX_QM][2] = {0};
  for (uint32_t label = 0; label < 1U << qm; label++) {
    const double weight = exp(fmax(best - metrics[label], -600));
    found.mean += weight * test_qam_point(qm, label);
    found.variance += weight * norm2(test_qam_point(qm, label));
    for (uint32_t bit = 0; bit < qm; bit++)
      sums[bit][label >> bit & 1] += weight;
  }
  found.mean /= sums[0][0] + sums[0][1];
  found.variance = found.variance / (sums[0][0] + sums[0][1]) - norm2(found.mean);
  for (uint32_t bit = 0; bit < qm; bit++)
    found.nats[bit] = log(sums[bit][0] / sums[bit][1]);
  return found;
}

static uint32_t best_layer_left(const Oracle *oracle) {
  uint32_t best = 0;
  double best_gain = -1;
  for (uint32_t layer = 0; layer < oracle->slot->shape.layers; layer++) {
    double complex responses[SL_MAX_LAYERS];
    whitened_match(oracle, layer, responses);
    if (!(oracle->cancelled >> layer & 1) && creal(responses[layer]) > best_gain) {
      best = layer;
      best_gain = creal(responses[layer]);
    }
  }
  return best;
}

static void check_layer(Oracle *oracle, uint32_t layer) {
  const TestSlot *slot = oracle->slot;
  const bool hard = is(oracle, "hard-sic") || is(oracle, "ordered-sic");
  const double checked_nats = hard ? 10 : 25;
  const Posterior expected = posterior(oracle, layer);
  for (uint32_t bit = 0; bit < slot->shape.qm; bit++) {
    const uint32_t plane = layer * slot->shape.qm + bit;
    const double nats = CLAMP(expected.nats[bit], -80, 80);
    const double found = test_slot_nats(slot, plane, oracle->re);
    CHECK_NEAR(hard ? found : CLAMP(found, -25, 25), CLAMP(nats, -checked_nats, checked_nats), 0.01);
    const double p = 1 / (1 + exp(fabs(nats)));
    const double against = slot->bits[plane * slot->res + oracle->re] ? nats : -nats;
    oracle->sums->entropy_bits -= p * log2(p) + (1 - p) * log2(1 - p);
    oracle->sums->loss_bits += log2(1 + exp(against));
    oracle->sums->far_wrong += against > 25;
  }
  if (is(oracle, "linear"))
    return;
  oracle->cancelled |= 1U << layer;
  oracle->symbols[layer] = hard ? expected.likeliest : sl_grid_get(&slot->sent, layer, oracle->re);
  if (is(oracle, "cb-sic") && oracle->failed_layers >> layer & 1 && test_slot_in_middle(slot, oracle->re)) {
    oracle->symbols[layer] = expected.mean;
    oracle->variances[layer] = expected.variance;
  }
}

static void check_slot(TestSlot *slot, const char *receiver, SlMetric metric, uint32_t failed_layers) {
  const bool prior = metric == SL_METRIC_MAP && slot->shape.nu > 0;
  test_slot_detect(slot, receiver, metric, failed_layers);
  Sums totals = {0};
  for (size_t re = 0; re < slot->res; re++) {
    Oracle oracle = {.slot = slot,
                     .receiver = receiver,
                     .interferer_energy = prior ? 1 / slot->shape.nu : sl_qam_uniform_energy(slot->shape.qm),
                     .nu = prior ? slot->shape.nu : 0,
                     .failed_layers = failed_layers,
                     .re = re,
                     .sums = &totals};
    for (uint32_t stage = slot->shape.layers; stage-- > 0;)
      check_layer(&oracle, is(&oracle, "ordered-sic") ? best_layer_left(&oracle) : stage);
  }
  CHECK_NEAR(slot->totals.entropy_bits, totals.entropy_bits, 3e-4 * totals.entropy_bits + 1e-4);
  CHECK_NEAR(slot->totals.loss_bits, totals.loss_bits, 3e-4 * totals.loss_bits + 1e-4 + totals.far_wrong);
}

TEST(llrs_and_totals_match_an_exhaustive_sum) {
  const TestSlotShape shapes[] = {
      {.rx = 4, .layers = 4, .qm = 6, .nu = 0.05, .snr_db = 22, .subcarriers = 36, .symbols = 3, .segments = 2},
      {.rx = 1, .layers = 1, .qm = 2, .snr_db = 3, .symbols = 14, .segments = 14},
      {.rx = 8, .layers = 8, .qm = 4, .nu = 0.38, .snr_db = 12},
      {.rx = 2, .layers = 3, .qm = 4, .snr_db = 15, .symbols = 5, .segments = 3},
      {.rx = 3, .layers = 2, .qm = 8, .nu = 0.028, .snr_db = 5},
      {.rx = 8, .layers = 2, .qm = 8, .snr_db = 20, .symbols = 3},
      {.rx = 2, .layers = 2, .qm = 10, .nu = 0.0046, .snr_db = 14},
      {.rx = 8, .layers = 1, .qm = 10, .nu = 0.0046, .snr_db = 17, .symbols = 3},
      {.rx = 4, .layers = 4, .qm = 6, .nu = 0.1, .snr_db = -30},
      {.rx = 8, .layers = 2, .qm = 6, .nu = 0.05, .snr_db = 14, .symbols = 12},
  };
  const char *receivers[] = {"cb-sic", "hard-sic", "ordered-sic", "genie-sic", "linear"};
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
    g_autoptr(TestSlot) slot = test_slot_new(shapes[i]);
    for (SlMetric metric = SL_METRIC_MAP; metric <= SL_METRIC_MMSE; metric++) {
      check_slot(slot, "cb-sic", metric, 0xda);
      for (size_t receiver = 0; receiver < G_N_ELEMENTS(receivers); receiver++)
        check_slot(slot, receivers[receiver], metric, 0);
    }
  }
}

TEST(every_llr_is_right_and_large_at_100_db) {
  for (uint32_t layers = 1; layers <= SL_MAX_LAYERS; layers++) {
    for (uint32_t qm = 2; qm <= SL_MAX_QM; qm += 2) {
      const TestFading fading = layers == 2 ? TEST_NEARLY_RANK_ONE : TEST_RAYLEIGH;
      g_autoptr(TestSlot) slot = test_slot_new((TestSlotShape){
          .rx = MAX(layers, 4), .layers = layers, .qm = qm, .nu = 0.01, .snr_db = 100, .symbols = 3, .fading = fading});
      for (const SlReceiver *const *row = sl_receivers; *row; row++) {
        test_slot_detect(slot, sl_receiver_name(*row), qm % 4 ? SL_METRIC_MAP : SL_METRIC_MMSE, 0x55);
        double weakest = HUGE_VAL;
        for (uint32_t plane = 0; plane < layers * qm; plane++)
          for (size_t re = 0; re < slot->res; re++)
            weakest = fmin(weakest, test_slot_nats(slot, plane, re) * (slot->bits[plane * slot->res + re] ? -1 : 1));
        CHECK_BETWEEN(weakest, 8, 80);
        CHECK_BETWEEN(slot->totals.loss_bits / (double)(slot->res * layers * qm), 0, 5e-4);
      }
    }
  }
}

TEST(without_a_channel_the_llrs_are_the_priors) {
  /* 16-QAM's amplitude bit is 0 for 1 and 1 for 3, so its prior is (9 - 1) nu. */
  const double nu = 0.2;
  g_autoptr(TestSlot) slot =
      test_slot_new((TestSlotShape){.rx = 2, .layers = 2, .qm = 4, .nu = nu, .fading = TEST_NO_CHANNEL});
  for (const SlReceiver *const *row = sl_receivers; *row; row++) {
    for (SlMetric metric = SL_METRIC_MAP; metric <= SL_METRIC_MMSE; metric++) {
      test_slot_detect(slot, sl_receiver_name(*row), metric, 2);
      for (uint32_t plane = 0; plane < 8; plane++)
        for (size_t re = 0; re < slot->res; re++)
          CHECK_NEAR(test_slot_nats(slot, plane, re), metric == SL_METRIC_MAP && plane % 4 >= 2 ? 8 * nu : 0, 0.005);
    }
  }
}

TEST(any_slot_gives_totals_within_their_range) {
  const double snrs_db[] = {-100, -30, 10, 40, 100, 200};
  SlRandom random = test_random(2);
  for (uint32_t round = 0; round < 240; round++) {
    uint32_t draws[8];
    for (size_t i = 0; i < G_N_ELEMENTS(draws); i++)
      draws[i] = (uint32_t)sl_random_u64(&random);
    const uint32_t symbols = 1 + draws[0] % 3;
    const TestSlotShape shape = {.rx = 1 + draws[1] % SL_MAX_RX,
                                 .layers = 1 + draws[2] % SL_MAX_LAYERS,
                                 .qm = 2 + 2 * (draws[3] % 5),
                                 .nu = (double[]){0, 1e-12, 0.02, 3}[draws[4] % 4],
                                 .snr_db = snrs_db[round / 4 % G_N_ELEMENTS(snrs_db)],
                                 .symbols = symbols,
                                 .segments = 1 + draws[5] % symbols,
                                 .fading = (TestFading)(round % 4),
                                 .seed = round};
    g_autoptr(TestSlot) slot = test_slot_new(shape);
    const double bits = (double)(slot->res * shape.layers * shape.qm);
    slot->detection.sphere_max_nodes = 100;
    for (const SlReceiver *const *row = sl_receivers; *row; row++) {
      test_slot_detect(slot, sl_receiver_name(*row), (SlMetric)(draws[6] % 2), draws[7]);
      CHECK_BETWEEN(slot->totals.entropy_bits / bits, 0, 1.0001);
      CHECK_BETWEEN(slot->totals.loss_bits / bits, 0, 80 / G_LN2);
    }
  }
}

TEST(a_used_detector_gives_the_same_bits_as_a_new_one) {
  g_autoptr(TestSlot) large =
      test_slot_new((TestSlotShape){.rx = 5, .layers = 5, .qm = 4, .snr_db = 5, .subcarriers = 48, .symbols = 4});
  large->detection.sphere_max_nodes = 20;
  const TestSlotShape shape = {.rx = 8, .layers = 3, .qm = 8, .nu = 0.02, .snr_db = 24, .symbols = 13, .segments = 2};
  for (const SlReceiver *const *row = sl_receivers; *row; row++) {
    g_autoptr(TestSlot) fresh = test_slot_new(shape);
    g_autoptr(TestSlot) reusing = test_slot_new(shape);
    test_slot_detect(large, "cb-sic", SL_METRIC_MAP, 0xff);
    test_slot_detect(large, sl_receiver_name(*row), SL_METRIC_MAP, 0xff);
    SlDetector *used = large->detector;
    large->detector = reusing->detector;
    reusing->detector = used;
    test_slot_detect(fresh, sl_receiver_name(*row), SL_METRIC_MAP, 2);
    test_slot_detect(reusing, sl_receiver_name(*row), SL_METRIC_MAP, 2);
    CHECK_EQUAL(reusing->totals.entropy_bits, fresh->totals.entropy_bits);
    CHECK_EQUAL(reusing->totals.loss_bits, fresh->totals.loss_bits);
    for (size_t at = 0; at < shape.layers * shape.qm * fresh->stride; at += fresh->stride)
      CHECK(memcmp(reusing->llrs + at, fresh->llrs + at, fresh->res * sizeof(SlLlr)) == 0);
  }
}

/* True probabilities have a loss equal to their entropy. A lost or doubled prior parts the two, and raises the loss. */
TEST(map_llrs_mean_what_they_say) {
  g_autoptr(TestSlot) slot = test_slot_new(
      (TestSlotShape){.rx = 4, .layers = 4, .qm = 6, .nu = 0.1, .snr_db = 8, .subcarriers = 600, .symbols = 12});
  test_slot_detect(slot, "cb-sic", SL_METRIC_MMSE, 0);
  const double loss_without_prior = slot->totals.loss_bits;
  for (uint32_t failed = 0; failed <= 15; failed += 15) {
    test_slot_detect(slot, "cb-sic", SL_METRIC_MAP, failed);
    CHECK_NEAR(slot->totals.loss_bits / slot->totals.entropy_bits, 1, 0.01);
    CHECK(slot->totals.loss_bits < loss_without_prior);
  }
}

TEST(the_table_starts_with_the_only_receiver_that_needs_a_decoder) {
  for (const SlReceiver *const *row = sl_receivers; *row; row++) {
    CHECK(*(const char *const *)*row == sl_receiver_name(*row));
    CHECK(sl_receiver_cancels_codeblocks(*row) == (row == sl_receivers));
    CHECK(sl_receiver_cancels(*row) == (strcmp(sl_receiver_name(*row), "linear") != 0));
  }
}
