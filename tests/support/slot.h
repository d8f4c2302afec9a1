/* A random slot, y = G s + n, for tests of the detectors. */
#ifndef SL_TESTS_SUPPORT_SLOT_H
#define SL_TESTS_SUPPORT_SLOT_H

#include "detection/detector.h"
#include "support/test.h"

typedef enum { TEST_RAYLEIGH, TEST_RANK_ONE, TEST_NEARLY_RANK_ONE, TEST_NO_CHANNEL } TestFading;

typedef struct {
  uint32_t rx, layers, qm;
  double nu, snr_db;
  uint32_t subcarriers, symbols, segments; /* 0 stands for 12, 1 and 1 */
  TestFading fading;
  uint64_t seed;
} TestSlotShape;

typedef struct {
  TestSlotShape shape;
  size_t res;
  SlSlotMatrices g;
  SlGrid y, sent;
  uint8_t *bits; /* without padding, so that a sanitizer sees any overrun */
  SlDetection detection;
  SlDetector *detector;
  /* What test_slot_detect found. */
  SlLlr *llrs;
  size_t stride;
  SlDetectorTotals totals;
} TestSlot;

TestSlot *test_slot_new(TestSlotShape shape);
void test_slot_free(TestSlot *slot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestSlot, test_slot_free)

/* Under cb-sic each layer has three codeblocks, and those of `failed_layers`, a bit for each, lose the middle one. */
void test_slot_detect(TestSlot *slot, const char *receiver, SlMetric metric, uint32_t failed_layers);
bool test_slot_in_middle(const TestSlot *slot, size_t re);

double complex test_slot_channel(const TestSlot *slot, size_t re, uint32_t row, uint32_t layer);

/* `plane` counts through all the layers. */
double test_slot_nats(const TestSlot *slot, uint32_t plane, size_t re);

/* TS 38.211 5.1, for a label whose bit i is b_i. */
double complex test_qam_point(uint32_t qm, uint32_t label);

#endif
