#include "ue/csi_report.h"

#include "algebra/whitening.h"
#include "support/batch.h"

/* One receive antenna, whose gain is the number of the slot. */
static void fill_with_slot(void *reads, int64_t slot, SlMatrices *h) {
  ++*(int *)reads;
  sl_matrices_shape(h, 1, 1, 1);
  sl_matrices_set(h, 0, 0, 0, (double)slot);
}

static const SlCsiReport *report_of(SlCsiReporter *reporter, uint32_t user, int64_t slot, float noise, void *reads) {
  g_auto(SlMatrices) covariance = {0};
  sl_covariance_start(&covariance, 1, 1, &noise);
  const SlCsiRs csi_rs = {.channel = {slot, 1, fill_with_slot, reads}, .noise_rise = noise, .covariance = &covariance};
  static SlUeReceiverConfig config;
  return sl_csi_report(reporter, user, &config, &csi_rs);
}

static double reported_gain(const SlCsiReport *report) {
  g_auto(SlMatrices) h = {0};
  sl_measurement_read(&report->channel, &h);
  return cabs(sl_matrices_get(&h, 0, 0, 0));
}

TEST(a_report_that_is_read_late_has_the_channel_and_the_interference_of_its_own_slot) {
  SlCsiReporter *reporter = sl_csi_reporter_new(2, 3, NULL, NULL);
  int reads = 0;
  report_of(reporter, 0, 5, 100, &reads); /* whose place the last one takes */
  const SlCsiReport *first = report_of(reporter, 0, 10, 4, &reads);
  const SlCsiReport *other_user = report_of(reporter, 1, 15, 25, &reads);
  const SlCsiReport *second = report_of(reporter, 0, 20, 16, &reads);
  const SlCsiReport *undisturbed = report_of(reporter, 0, 30, 1, &reads);
  CHECK_EQUAL(reads, 0);
  CHECK_NEAR(reported_gain(first), 10 / sqrt(4), 1e-5);
  CHECK_NEAR(reported_gain(other_user), 15 / sqrt(25), 1e-5);
  CHECK_NEAR(reported_gain(second), 20 / sqrt(16), 1e-5);
  CHECK_NEAR(reported_gain(undisturbed), 30, 1e-5);
  sl_csi_reporter_free(reporter);
}
