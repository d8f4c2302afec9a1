#include "ue/csi_report.h"

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "estimation/dmrs.h"
#include "ue/csi_measurement.h"

/* The channel can be worked out later, but the other cells' interference is gone after its slot. */
typedef struct {
  SlCsiReport report;
  SlCsiReporter *reporter;
  SlUeReceiverConfig *config;
  SlMeasurement channel;
  const SlBand *band;
  SlRandom noise;
  bool coloured;
  SlMatrices whitening;
} Measured;

struct SlCsiReporter {
  uint32_t users, kept;
  const SlFeedbackSettings *settings;
  const SlCqiTable *table;
  Measured *rings;  /* `kept` for each user */
  uint32_t *places; /* of each user's latest */
  SlFeedbackWork *work;
  SlMatrices room, h;
};

SlCsiReporter *sl_csi_reporter_new(uint32_t users, uint32_t kept_reports, const SlFeedbackSettings *settings,
                                   const SlCqiTable *table) {
  SlCsiReporter *reporter = g_new(SlCsiReporter, 1);
  *reporter = (SlCsiReporter){users,
                              kept_reports,
                              settings,
                              table,
                              .rings = g_new0(Measured, (size_t)users * kept_reports),
                              .places = g_new0(uint32_t, users),
                              .work = sl_feedback_work_new()};
  return reporter;
}

void sl_csi_reporter_free(SlCsiReporter *reporter) {
  for (size_t i = 0; i < (size_t)reporter->users * reporter->kept; i++)
    sl_matrices_clear(&reporter->rings[i].whitening);
  sl_feedback_work_free(reporter->work);
  sl_matrices_clear(&reporter->room);
  sl_matrices_clear(&reporter->h);
  g_free(reporter->rings);
  g_free(reporter->places);
  g_free(reporter);
}

static void fill_whitened(void *source, int64_t slot, SlMatrices *h) {
  const Measured *measured = source;
  SlMatrices *room = &measured->reporter->room;
  g_assert(slot == measured->channel.slot);
  sl_measurement_read(&measured->channel, measured->coloured ? room : h);
  if (measured->coloured)
    sl_matrices_multiply(&measured->whitening, room, 1, h);
}

static void fill_estimation_loss(void *source, const SlPortPowers *powers, const SlBand *band, SlMatrices *covariance) {
  const SlUeReceiverConfig *config = source;
  const SlComb comb = {
      .width = MIN(config->precoder_subcarriers, SL_MAX_WINDOW), .port = powers->first_port, .ports = powers->ports};
  float error[SL_MAX_WINDOW + SL_MAX_LANES];
  sl_estimator_expect(config->estimator, comb, powers->power, powers->layers, error);
  const uint32_t *subcarriers = band->map[SL_BAND_SUBCARRIER];
  for (uint32_t antenna = 0; antenna < covariance->rows; antenna++)
    for (uint32_t tone = 0; tone < band->count; tone++)
      sl_matrices_re(covariance, antenna, antenna)[tone] += error[subcarriers[tone] % comb.width];
  sl_estimator_correlate(config->estimator, subcarriers, comb.width, covariance);
}

static SlEstimationLoss estimation_loss(SlUeReceiverConfig *config) {
  return (SlEstimationLoss){config->estimator ? fill_estimation_loss : NULL, config};
}

static void fill_feedback(void *source, const SlCsiRequest *request, SlFeedback *feedback) {
  const Measured *measured = source;
  SlCsiReporter *reporter = measured->reporter;
  fill_whitened(source, measured->channel.slot, &reporter->h);
  /* Each port has one pilot at the full power on each tone. */
  if (reporter->table && measured->config->estimator)
    sl_measure_csi(&reporter->h, 1 / measured->channel.snr, measured->noise, &reporter->room);
  const SlMeasuredCsi csi = {.settings = reporter->settings,
                             .table = reporter->table,
                             .receiver = measured->config,
                             .band = measured->band,
                             .h = &reporter->h,
                             .snr = measured->channel.snr,
                             .estimation = estimation_loss(measured->config)};
  sl_choose_feedback(reporter->work, &csi, request, feedback);
}

const SlCsiReport *sl_csi_report(SlCsiReporter *reporter, uint32_t user, SlUeReceiverConfig *config,
                                 const SlCsiRs *csi_rs) {
  uint32_t *place = &reporter->places[user];
  *place = (*place + 1) % reporter->kept;
  Measured *measured = &reporter->rings[(size_t)user * reporter->kept + *place];
  SlCsiReport *report = &measured->report;
  *measured = (Measured){.reporter = reporter,
                         config,
                         csi_rs->channel,
                         csi_rs->band,
                         csi_rs->noise,
                         csi_rs->covariance,
                         measured->whitening};
  if (measured->coloured)
    sl_whitening(csi_rs->covariance, &measured->whitening);
  *report = (SlCsiReport){
      .user = user, .channel.slot = csi_rs->channel.slot, .sounding = csi_rs->sounding, fill_feedback, measured};
  if (reporter->table)
    return report;
  report->channel = (SlMeasurement){csi_rs->channel.slot, csi_rs->channel.snr, fill_whitened, measured};
  report->noise_rise = csi_rs->noise_rise;
  report->estimation = estimation_loss(config);
  return report;
}
