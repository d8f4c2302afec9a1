#include "ue/csi_report.h"

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "estimation/dmrs.h"

/* The channel can be worked out later, but the other cells' interference is gone after its slot. */
typedef struct {
  SlCsiReport report;
  SlMeasurement channel;
  SlMatrices whitening;
  SlMatrices *room;
} Measured;

struct SlCsiReporter {
  uint32_t users, kept;
  Measured *rings;  /* `kept` for each user */
  uint32_t *places; /* of each user's latest */
  SlMatrices room;
};

SlCsiReporter *sl_csi_reporter_new(uint32_t users, uint32_t kept_reports) {
  SlCsiReporter *reporter = g_new(SlCsiReporter, 1);
  *reporter = (SlCsiReporter){users, kept_reports, .rings = g_new0(Measured, (size_t)users * kept_reports),
                              .places = g_new0(uint32_t, users)};
  return reporter;
}

void sl_csi_reporter_free(SlCsiReporter *reporter) {
  for (size_t i = 0; i < (size_t)reporter->users * reporter->kept; i++)
    sl_matrices_clear(&reporter->rings[i].whitening);
  sl_matrices_clear(&reporter->room);
  g_free(reporter->rings);
  g_free(reporter->places);
  g_free(reporter);
}

static void fill_whitened(void *source, int64_t slot, SlMatrices *h) {
  const Measured *measured = source;
  g_assert(slot == measured->channel.slot);
  const bool interfered = measured->report.noise_rise > 1;
  sl_measurement_read(&measured->channel, interfered ? measured->room : h);
  if (interfered)
    sl_matrices_multiply(&measured->whitening, measured->room, 1, h);
}

static void fill_estimation_loss(void *source, const SlPortPowers *powers, const SlBand *band, SlMatrices *covariance) {
  const SlUeReceiverConfig *config = source;
  const uint32_t longest = config->whitened_per_prb ? SL_PRB_SUBCARRIERS : SL_MAX_WINDOW;
  const SlComb comb = {
      .width = MIN(config->precoder_subcarriers, longest), .port = powers->first_port, .ports = powers->ports};
  float error[SL_MAX_WINDOW + SL_MAX_LANES];
  sl_estimator_expect(config->estimator, comb, powers->power, powers->layers, error);
  const uint32_t *subcarriers = band->map[SL_BAND_SUBCARRIER];
  for (uint32_t antenna = 0; antenna < covariance->rows; antenna++)
    for (uint32_t tone = 0; tone < band->count; tone++)
      sl_matrices_re(covariance, antenna, antenna)[tone] += error[subcarriers[tone] % comb.width];
  sl_estimator_correlate(config->estimator, subcarriers, comb.width, covariance);
}

const SlCsiReport *sl_csi_report(SlCsiReporter *reporter, uint32_t user, SlUeReceiverConfig *config,
                                 const SlCsiRs *csi_rs) {
  uint32_t *place = &reporter->places[user];
  *place = (*place + 1) % reporter->kept;
  Measured *measured = &reporter->rings[(size_t)user * reporter->kept + *place];
  measured->channel = csi_rs->channel;
  measured->room = &reporter->room;
  if (csi_rs->noise_rise > 1)
    sl_whitening(csi_rs->covariance, &measured->whitening);
  measured->report = (SlCsiReport){.user = user,
                                   .channel = {csi_rs->channel.slot, csi_rs->channel.snr, fill_whitened, measured},
                                   .noise_rise = csi_rs->noise_rise,
                                   .estimation = {config->estimator ? fill_estimation_loss : NULL, config},
                                   .sounding = csi_rs->sounding};
  return &measured->report;
}
