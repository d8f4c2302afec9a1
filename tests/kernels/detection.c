#include <string.h>

#include "detection/capacity.h"
#include "detection/qam_kernel.h"
#include "support/slot.h"

static const TestSlotShape shapes[] = {
    {.rx = 4, .layers = 4, .qm = 6, .nu = 0.05, .snr_db = 24, .subcarriers = 60, .symbols = 3, .segments = 2},
    {.rx = 1, .layers = 1, .qm = 2, .snr_db = 0, .symbols = 13, .segments = 13},
    {.rx = 8, .layers = 8, .qm = 4, .nu = 0.2, .snr_db = 22},
    {.rx = 2, .layers = 3, .qm = 4, .snr_db = 12, .symbols = 3},
    {.rx = 5, .layers = 3, .qm = 8, .nu = 0.02, .snr_db = 22, .subcarriers = 36},
    {.rx = 2, .layers = 2, .qm = 10, .nu = 0.005, .snr_db = 8},
    {.rx = 7, .layers = 2, .qm = 10, .snr_db = 28, .symbols = 3},
    {.rx = 2, .layers = 2, .qm = 6, .nu = 0.1, .snr_db = -30},
    {.rx = 4, .layers = 4, .qm = 10, .nu = 0.005, .snr_db = 100},
    {.rx = 2, .layers = 2, .qm = 4, .nu = 0.3, .fading = TEST_NO_CHANNEL},
};

static TestSlot *detect(SlIsa isa, TestSlotShape shape, const SlReceiver *receiver, SlMetric metric) {
  TestSlot *slot = test_slot_new(shape);
  sl_isa_use(isa);
  test_slot_detect(slot, sl_receiver_name(receiver), metric, 0xb6);
  return slot;
}

static void compare(const TestSlot *vector, const TestSlot *plain) {
  const uint32_t planes = plain->shape.layers * plain->shape.qm;
  for (uint32_t plane = 0; plane < planes; plane++) {
    for (size_t re = 0; re < plain->res; re++) {
      /* Past 25 nats the vector code may leave out half a sum. */
      const double expected = test_slot_nats(plain, plane, re);
      CHECK_NEAR(test_slot_nats(vector, plane, re), expected, fabs(expected) < 25 ? 1.0 / SL_LLR_ONE : 0.71);
    }
  }
  CHECK_NEAR(vector->totals.entropy_bits, plain->totals.entropy_bits, 3e-4 * plain->totals.entropy_bits + 1e-4);
  CHECK_NEAR(vector->totals.loss_bits, plain->totals.loss_bits, 1e-3 * plain->totals.loss_bits + 1e-4);
}

KERNEL_TEST(receivers_match_plain_c) {
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
    for (const SlReceiver *const *row = sl_receivers; *row; row++) {
      for (SlMetric metric = SL_METRIC_MAP; metric <= SL_METRIC_MMSE; metric++) {
        g_autoptr(TestSlot) plain = detect(SL_ISA_PLAIN, shapes[i], *row, metric);
        g_autoptr(TestSlot) vector = detect(isa, shapes[i], *row, metric);
        compare(vector, plain);
      }
    }
  }
}

enum { SWEEP = 1001, SWEEP_STRIDE = 1024 };

typedef struct {
  float re[SWEEP_STRIDE], im[SWEEP_STRIDE], precision[SWEEP_STRIDE];
  uint8_t sent[SL_MAX_QM * SWEEP];
  SlLlr llrs[SL_MAX_QM * SWEEP_STRIDE];
  float soft[3][SWEEP];
  SlDetectorTotals totals;
} Sweep;

/* The centres cross the constellation and beyond, and fall on its boundaries too. Every bit sent is 0. */
static Sweep *sweep(SlIsa isa, uint32_t qm, float precision, float leftover) {
  Sweep *run = g_new0(Sweep, 1);
  for (size_t i = 0; i < SWEEP_STRIDE; i++) {
    run->re[i] = i < SWEEP ? (sl_qam_top(qm) + 3) * ((float)i / 500 - 1) : leftover;
    run->im[i] = i < SWEEP ? (float)(i % 65) / 2 - 16 : leftover;
    run->precision[i] = i < SWEEP ? precision : leftover;
  }
  const SlBeliefs beliefs = {run->re, run->im, run->precision};
  sl_isa_use(isa);
  sl_qam_kernels()->demap(beliefs,
                          &(SlLlrSink){SWEEP, {run->sent, SWEEP, qm}, 25, run->llrs, SWEEP_STRIDE, &run->totals});
  sl_qam_kernels()->soften(beliefs, qm, SWEEP, (SlSoftSymbols){run->soft[0], run->soft[1], run->soft[2]});
  return run;
}

/* The precisions lie just above each of those where the vector code starts to leave points out. */
KERNEL_TEST(the_demapper_keeps_its_accuracy_wherever_it_leaves_points_out) {
  const float precisions[] = {1e-20F, 0.004F, 0.032F, 0.105F, 0.376F, 0.626F, 1.251F, 1.5F, 2.5F, 300};
  for (uint32_t qm = 2; qm <= SL_MAX_QM; qm += 2) {
    for (size_t i = 0; i < G_N_ELEMENTS(precisions); i++) {
      g_autofree Sweep *plain = sweep(SL_ISA_PLAIN, qm, precisions[i], 0);
      g_autofree Sweep *vector = sweep(isa, qm, precisions[i], NAN);
      int worst_steps = 0;
      for (size_t at = 0; at < qm * SWEEP; at++) {
        const size_t index = at / SWEEP * SWEEP_STRIDE + at % SWEEP;
        worst_steps = MAX(worst_steps, abs(vector->llrs[index] - plain->llrs[index]));
      }
      CHECK_BETWEEN(worst_steps, 0, 1);
      CHECK_NEAR(vector->totals.entropy_bits / plain->totals.entropy_bits, 1, 3e-4);
      CHECK_NEAR(vector->totals.loss_bits / plain->totals.loss_bits, 1, 1e-3);
      for (size_t at = 0; at < 3 * SWEEP; at++) {
        const double expected = plain->soft[at % 3][at / 3];
        CHECK_NEAR(vector->soft[at % 3][at / 3], expected, 1e-3 * (1 + fabs(expected)));
      }
    }
  }
}

KERNEL_TEST(leftovers_in_spare_lanes_change_nothing) {
  g_autofree Sweep *low = sweep(isa, 10, 2, 0);
  g_autofree Sweep *high = sweep(isa, 10, 2, 1e30F);
  CHECK(low->totals.entropy_bits == high->totals.entropy_bits && low->totals.loss_bits == high->totals.loss_bits);
  for (size_t plane = 0; plane < 10; plane++)
    CHECK(memcmp(low->llrs + plane * SWEEP_STRIDE, high->llrs + plane * SWEEP_STRIDE, SWEEP * sizeof(SlLlr)) == 0);
}

KERNEL_TEST(layer_capacities_match_plain_c) {
  SlMatrices plain = {0};
  SlMatrices vector = {0};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(shapes); i++) {
    g_autoptr(TestSlot) slot = test_slot_new(shapes[i / 2]);
    sl_isa_use(SL_ISA_PLAIN);
    sl_layer_capacities(&slot->g.segment[0], slot->detection.layers->constellation.energy, i % 2, &plain);
    sl_isa_use(isa);
    sl_layer_capacities(&slot->g.segment[0], slot->detection.layers->constellation.energy, i % 2, &vector);
    for (uint32_t layer = 0; layer < plain.cols; layer++)
      for (size_t k = 0; k < plain.count; k++)
        CHECK_NEAR(cabs(sl_matrices_get(&vector, k, 0, layer) - sl_matrices_get(&plain, k, 0, layer)), 0, 5e-5);
  }
  sl_matrices_clear(&plain);
  sl_matrices_clear(&vector);
}

KERNEL_TEST(qam_mapping_matches_plain_c_and_stays_in_bounds) {
  enum { MOST = 70 };
  SlRandom random = test_random(1);
  for (size_t count = 1; count < MOST; count++) {
    const uint32_t qm = 2 + 2 * (uint32_t)(count % 5);
    g_autofree uint8_t *bits = g_new(uint8_t, qm * count);
    sl_random_bits(&random, bits, qm * count);
    float symbols[2][2 * MOST] = {0};
    for (size_t run = 0; run < 2; run++) {
      sl_isa_use(run ? isa : SL_ISA_PLAIN);
      sl_qam_map((SlLabels){bits, count, qm}, count, symbols[run], symbols[run] + MOST);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(symbols[0]); i++)
      CHECK_EQUAL(symbols[1][i], symbols[0][i]);
  }
}
