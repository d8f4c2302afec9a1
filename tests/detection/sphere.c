#include "support/slot.h"

enum { MAX_BITS = 16 };

/* Tries every vector of symbols. */
static void max_log_nats(const TestSlot *slot, size_t re, double nu, double nats[MAX_BITS]) {
  const TestSlotShape *shape = &slot->shape;
  const uint32_t bits = shape->layers * shape->qm;
  double complex g[SL_MAX_RX][SL_MAX_LAYERS];
  for (uint32_t row = 0; row < shape->rx; row++)
    for (uint32_t layer = 0; layer < shape->layers; layer++)
      g[row][layer] = test_slot_channel(slot, re, row, layer);
  double least[MAX_BITS][2];
  for (uint32_t bit = 0; bit < MAX_BITS; bit++)
    least[bit][0] = least[bit][1] = HUGE_VAL;
  for (uint32_t labels = 0; labels < 1U << bits; labels++) {
    double complex points[SL_MAX_LAYERS];
    double metric = 0;
    for (uint32_t layer = 0; layer < shape->layers; layer++) {
      points[layer] = test_qam_point(shape->qm, labels >> (layer * shape->qm));
      metric += nu * creal(points[layer] * conj(points[layer]));
    }
    for (uint32_t row = 0; row < shape->rx; row++) {
      double complex error = sl_grid_get(&slot->y, row, re);
      for (uint32_t layer = 0; layer < shape->layers; layer++)
        error -= g[row][layer] * points[layer];
      metric += creal(error * conj(error));
    }
    for (uint32_t bit = 0; bit < bits; bit++)
      least[bit][labels >> bit & 1] = MIN(least[bit][labels >> bit & 1], metric);
  }
  for (uint32_t bit = 0; bit < MAX_BITS; bit++)
    nats[bit] = CLAMP(least[bit][1] - least[bit][0], -8, 8);
}

static void check_search(TestSlot *slot, SlMetric metric) {
  test_slot_detect(slot, "sphere", metric, 0);
  double loss_bits = 0;
  for (size_t re = 0; re < slot->res; re++) {
    double nats[MAX_BITS];
    max_log_nats(slot, re, metric == SL_METRIC_MAP ? slot->shape.nu : 0, nats);
    for (uint32_t plane = 0; plane < slot->shape.layers * slot->shape.qm; plane++) {
      CHECK_NEAR(test_slot_nats(slot, plane, re), nats[plane], 0.005);
      loss_bits += log2(1 + exp(slot->bits[plane * slot->res + re] ? nats[plane] : -nats[plane]));
    }
  }
  CHECK_NEAR(slot->totals.loss_bits, loss_bits, 5e-4 * loss_bits);
  CHECK_EQUAL(slot->totals.searches, slot->res);
  CHECK_EQUAL(slot->totals.bounded_searches, 0);
}

TEST(the_tree_search_finds_what_trying_everything_finds) {
  const TestSlotShape shapes[] = {
      {.rx = 1, .layers = 1, .qm = 10, .nu = 0.0046, .snr_db = 20, .symbols = 3},
      {.rx = 2, .layers = 2, .qm = 6, .nu = 0.05, .snr_db = 18, .subcarriers = 36, .symbols = 3, .segments = 2},
      {.rx = 2, .layers = 2, .qm = 6, .nu = 0.1, .snr_db = -30},
      {.rx = 3, .layers = 2, .qm = 8, .nu = 0.02, .snr_db = 22},
      {.rx = 3, .layers = 3, .qm = 4, .nu = 0.2, .snr_db = 10, .symbols = 3},
      {.rx = 2, .layers = 3, .qm = 4, .nu = 0.2, .snr_db = 25},
      {.rx = 3, .layers = 3, .qm = 4, .nu = 0.2, .snr_db = 25, .fading = TEST_RANK_ONE},
      {.rx = 4, .layers = 4, .qm = 4, .nu = 0.1, .snr_db = 14},
      {.rx = 6, .layers = 6, .qm = 2, .snr_db = 5, .symbols = 2},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
    g_autoptr(TestSlot) slot = test_slot_new(shapes[i]);
    check_search(slot, SL_METRIC_MAP);
    check_search(slot, SL_METRIC_MMSE);
  }
}

TEST(only_the_searches_counted_as_bounded_are_changed_by_the_bound) {
  g_autoptr(TestSlot) slot = test_slot_new(
      (TestSlotShape){.rx = 4, .layers = 4, .qm = 6, .nu = 0.05, .snr_db = 23, .subcarriers = 60, .symbols = 4});
  test_slot_detect(slot, "sphere", SL_METRIC_MAP, 0);
  g_autofree SlLlr *unbounded = g_memdup2(slot->llrs, 24 * slot->stride * sizeof(SlLlr));
  const uint32_t bounds[] = {0, 20, 60};
  uint64_t hits = slot->res + 1;
  for (size_t i = 0; i < G_N_ELEMENTS(bounds); i++) {
    slot->detection.sphere_max_nodes = bounds[i];
    test_slot_detect(slot, "sphere", SL_METRIC_MAP, 0);
    uint64_t changed = 0;
    for (size_t re = 0; re < slot->res; re++) {
      bool same = true;
      for (size_t at = re; at < 24 * slot->stride; at += slot->stride)
        same = same && slot->llrs[at] == unbounded[at];
      changed += !same;
    }
    CHECK_BETWEEN((double)changed, 1, (double)slot->totals.bounded_searches);
    CHECK(slot->totals.bounded_searches < hits);
    hits = slot->totals.bounded_searches;
  }
}

TEST(a_bounded_search_does_not_make_certainty_out_of_noise) {
  g_autoptr(TestSlot) slot = test_slot_new((TestSlotShape){.rx = 4, .layers = 4, .qm = 6, .snr_db = -30, .symbols = 3});
  slot->detection.sphere_max_nodes = 50;
  test_slot_detect(slot, "sphere", SL_METRIC_MMSE, 0);
  CHECK_EQUAL(slot->totals.bounded_searches, slot->res);
  CHECK_NEAR(slot->totals.entropy_bits / (24.0 * (double)slot->res), 1, 0.01);
}
