#include "support/slot.h"

#include <string.h>

static double pam_point(uint32_t ranks, uint32_t label) {
  const double sign = label & 1 ? -1 : 1;
  return ranks <= 1 ? sign : sign * ((1 << (ranks - 1)) - pam_point(ranks - 1, label >> 2));
}

double complex test_qam_point(uint32_t qm, uint32_t label) {
  return pam_point(qm / 2, label) + I * pam_point(qm / 2, label >> 1);
}

static void grid_set(SlGrid *grid, uint32_t stream, size_t re, double complex value) {
  sl_grid_re(grid, stream)[re] = (float)creal(value);
  sl_grid_im(grid, stream)[re] = (float)cimag(value);
}

static double complex gaussian(SlRandom *random) {
  const double re = sl_random_normal(random);
  return (re + I * sl_random_normal(random)) / G_SQRT2;
}

double complex test_slot_channel(const TestSlot *slot, size_t re, uint32_t row, uint32_t layer) {
  uint32_t segment = slot->g.segments - 1;
  while (sl_segment_start(segment, slot->g.segments, slot->shape.symbols) > re / slot->shape.subcarriers)
    segment--;
  return sl_matrices_get(&slot->g.segment[segment], re % slot->shape.subcarriers, row, layer);
}

double test_slot_nats(const TestSlot *slot, uint32_t plane, size_t re) {
  return (double)slot->llrs[plane * slot->stride + re] / SL_LLR_ONE;
}

/* The spare lanes get values that would overflow if a kernel used them. */
static void draw_channel(const TestSlotShape *shape, double gain, SlRandom *random, SlMatrices *g) {
  const double novelty = shape->fading == TEST_NEARLY_RANK_ONE ? 3e-3 : 0;
  sl_matrices_shape(g, shape->rx, shape->layers, shape->subcarriers);
  for (size_t k = 0; k < g->stride; k++) {
    for (uint32_t row = 0; row < shape->rx; row++) {
      for (uint32_t layer = 0; layer < shape->layers; layer++) {
        double complex entry = shape->fading == TEST_NO_CHANNEL ? 0 : gain * gaussian(random);
        if (layer > 0 && shape->fading != TEST_RAYLEIGH)
          entry = sl_matrices_get(g, k, row, 0) + novelty * entry;
        sl_matrices_set(g, k, row, layer, k < g->count ? entry : 1e30);
      }
    }
  }
}

static double mean_energy(uint32_t qm, double nu) {
  double total = 0;
  double energy = 0;
  for (uint32_t a = 1; a < 1U << (qm / 2); a += 2) {
    total += exp(-nu * a * a);
    energy += exp(-nu * a * a) * a * a;
  }
  return 2 * energy / total;
}

static uint32_t draw_label(uint32_t qm, double nu, SlRandom *random) {
  uint32_t label = 0;
  for (uint32_t part = 0; part < 2; part++) {
    uint32_t bits = 0;
    do
      bits = (uint32_t)sl_random_u64(random) & 0x155 & ((1U << qm) - 1);
    while (sl_random_uniform(random) > exp(-nu * (pow(pam_point(qm / 2, bits), 2) - 1)));
    label |= bits << part;
  }
  return label;
}

static void send(TestSlot *slot, size_t re, SlRandom *random) {
  const TestSlotShape *shape = &slot->shape;
  for (uint32_t layer = 0; layer < shape->layers; layer++) {
    const uint32_t label = draw_label(shape->qm, shape->nu, random);
    for (uint32_t bit = 0; bit < shape->qm; bit++)
      slot->bits[(layer * shape->qm + bit) * slot->res + re] = label >> bit & 1;
    grid_set(&slot->sent, layer, re, test_qam_point(shape->qm, label));
  }
  for (uint32_t row = 0; row < shape->rx; row++) {
    double complex sum = gaussian(random);
    for (uint32_t layer = 0; layer < shape->layers; layer++)
      sum += test_slot_channel(slot, re, row, layer) * sl_grid_get(&slot->sent, layer, re);
    grid_set(&slot->y, row, re, sum);
  }
}

TestSlot *test_slot_new(TestSlotShape shape) {
  shape.subcarriers = shape.subcarriers ? shape.subcarriers : SL_PRB_SUBCARRIERS;
  shape.symbols = MAX(shape.symbols, 1);
  shape.segments = MAX(shape.segments, 1);
  const double energy = mean_energy(shape.qm, shape.nu);
  SlRandom random = test_random(shape.seed);
  TestSlot *slot = g_new0(TestSlot, 1);
  slot->shape = shape;
  slot->res = (size_t)shape.subcarriers * shape.symbols;
  slot->stride = sl_round_up(slot->res, SL_MAX_LANES);
  slot->bits = g_new(uint8_t, slot->res * shape.layers * shape.qm);
  slot->llrs = g_new(SlLlr, slot->stride * shape.layers * shape.qm);
  slot->g.segments = shape.segments;
  for (uint32_t segment = 0; segment < shape.segments; segment++)
    draw_channel(&shape, sqrt(sl_from_db(shape.snr_db) / shape.layers / energy), &random, &slot->g.segment[segment]);
  sl_grid_shape(&slot->y, shape.rx, shape.subcarriers, shape.symbols);
  sl_grid_shape(&slot->sent, shape.layers, shape.subcarriers, shape.symbols);
  for (size_t re = 0; re < slot->res; re++)
    send(slot, re, &random);
  slot->detector = sl_detector_new();
  slot->detection = (SlDetection){.sphere_max_nodes = UINT32_MAX,
                                  .g = &slot->g,
                                  .y = &slot->y,
                                  .sent = &slot->sent,
                                  .sent_labels = {slot->bits, slot->res, shape.qm}};
  for (uint32_t layer = 0; layer < shape.layers; layer++)
    slot->detection.layers[layer] = (SlLayerSymbols){{shape.qm, shape.nu, energy}, sl_qam_uniform_energy(shape.qm)};
  return slot;
}

void test_slot_free(TestSlot *slot) {
  sl_slot_matrices_clear(&slot->g);
  sl_grid_clear(&slot->y);
  sl_grid_clear(&slot->sent);
  sl_detector_free(slot->detector);
  g_free(slot->bits);
  g_free(slot->llrs);
  g_free(slot);
}

bool test_slot_in_middle(const TestSlot *slot, size_t re) {
  return re >= slot->res / 4 && re < slot->res - slot->res / 4;
}

/* The middle codeblock comes last, so that it would spoil its neighbours by overrunning. */
static void cancel(TestSlot *slot, uint32_t layer, bool failed) {
  const size_t edge = slot->res / 4;
  const size_t runs[3][2] = {{slot->res - edge, edge}, {0, edge}, {edge, slot->res - 2 * edge}};
  for (size_t run = 0; run < 3; run++) {
    const SlLabels labels = {slot->bits + layer * slot->shape.qm * slot->res + runs[run][0], slot->res, slot->shape.qm};
    sl_detector_cancel(slot->detector, runs[run][0], runs[run][1], failed && run == 2 ? NULL : &labels);
  }
}

void test_slot_detect(TestSlot *slot, const char *receiver, SlMetric metric, uint32_t failed_layers) {
  const SlReceiver *const *row = sl_receivers;
  while (strcmp(sl_receiver_name(*row), receiver) != 0)
    row++;
  slot->detection.receiver = *row;
  slot->detection.metric = metric;
  sl_detector_start(slot->detector, &slot->detection);
  for (uint32_t layer = slot->shape.layers; layer-- > 0;) {
    sl_detector_layer(slot->detector, layer, slot->llrs + layer * slot->shape.qm * slot->stride, slot->stride);
    if (sl_receiver_cancels_codeblocks(*row))
      cancel(slot, layer, failed_layers >> layer & 1);
  }
  slot->totals = sl_detector_totals(slot->detector);
}
