#include "sim/timing.h"

#include <math.h>

#include "gnb/rule.h"
#include "mac/tdd.h"

/* An SRS is sent in an uplink slot. A CSI-RS is sent in a downlink slot, and its report then waits for an uplink one.
 */
typedef struct {
  SlEventKind kind;
  SlDirection direction;
  const SlCadence *cadence;
  const char *pattern;
  int64_t history_slots; /* that are sounded before the first one that is needed */
} Series;

/* A predictor starts with its store full, as it would be for a user who has been there for a while. */
static Series srs_series(const SlSettings *settings) {
  const char *pattern = settings->carrier.tdd_pattern;
  const int64_t longest_gap = (int64_t)settings->srs.period_slots + (int64_t)strlen(pattern);
  const int64_t earlier = settings->srs_prediction == SL_PREDICTION_NONE ? 0 : SL_STORED_SOUNDINGS - 1;
  return (Series){SL_EVENT_SRS, SL_UPLINK, &settings->srs, pattern, earlier * longest_gap};
}

/* The genie's reports are of every slot, and wait for nothing. */
static Series csi_rs_series(const SlSettings *settings) {
  static const SlCadence at_once = {.period_slots = 1};
  if (settings->rule->genie)
    return (Series){SL_EVENT_CSI_RS, SL_DOWNLINK, &at_once, "", 0};
  return (Series){SL_EVENT_CSI_RS, SL_DOWNLINK, &settings->cqi, settings->carrier.tdd_pattern, 0};
}

static int64_t arrival_slot(const Series *series, int64_t due) {
  const int64_t sent = sl_tdd_next(series->pattern, series->direction, due);
  return sl_tdd_next(series->pattern, SL_UPLINK, sent) + series->cadence->delay_slots;
}

/* Returns the slot in which it will be sent. */
static int64_t plan(SlEvents *events, const Series *series, uint32_t user, int64_t due) {
  const int64_t slot = sl_tdd_next(series->pattern, series->direction, due);
  sl_events_add_at_slot(events, slot, (SlEvent){.kind = series->kind, .user = user, .slot = due});
  return slot;
}

static int64_t plan_first(SlEvents *events, const Series *series, uint32_t user, double phase, int64_t deadline) {
  int64_t due = -(int64_t)(phase * series->cadence->period_slots + 1e-9) - series->cadence->delay_slots;
  while (arrival_slot(series, due) > deadline)
    due -= series->cadence->period_slots;
  const int64_t period = series->cadence->period_slots;
  return plan(events, series, user, due - (series->history_slots + period - 1) / period * period);
}

/* The first that is due after that slot, so those that fell due while this one waited are dropped. */
static void plan_next(SlEvents *events, const Series *series, const SlEvent *event, int64_t after) {
  const int64_t period = series->cadence->period_slots;
  plan(events, series, event->user, event->slot + ((after - event->slot) / period + 1) * period);
}

/* Users are spread over the period. So are drops, by the golden ratio, or short ones would see only fresh soundings. */
void sl_timing_start(SlEvents *events, const SlSettings *settings, SlRandomKey key) {
  const double phase = fmod((double)key.user / settings->user_count + 0.6180339887498949 * key.drop, 1);
  const Series csi_rs = csi_rs_series(settings);
  const Series srs = srs_series(settings);
  plan_first(events, &srs, key.user, phase, plan_first(events, &csi_rs, key.user, phase, 0));
}

void sl_timing_after_srs(SlEvents *events, const SlSettings *settings, const SlEvent *srs, bool reported) {
  const Series series = srs_series(settings);
  const int64_t slot = sl_events_slot(events, srs);
  sl_events_add_at_slot(events, arrival_slot(&series, slot),
                        (SlEvent){.kind = SL_EVENT_SOUNDING, .user = srs->user, .slot = slot});
  /* Rare reports put the first far back, and nobody would use the soundings from then until nearly slot 0. */
  const int64_t first_of_use = -((int64_t)settings->srs.period_slots + settings->srs.delay_slots +
                                 settings->cqi.delay_slots + 4 * SL_MAX_TDD_SLOTS + series.history_slots);
  plan_next(events, &series, srs, reported ? MAX(slot, first_of_use) : slot);
}

void sl_timing_after_csi_rs(SlEvents *events, const SlSettings *settings, const SlEvent *csi_rs,
                            const SlCsiReport *report) {
  const Series series = csi_rs_series(settings);
  const int64_t slot = report->channel.slot;
  sl_events_add_at_slot(events, arrival_slot(&series, slot), (SlEvent){.kind = SL_EVENT_CSI_REPORT, .report = report});
  plan_next(events, &series, csi_rs, slot);
}

/* It goes up in the slot before it can be acted on. */
void sl_timing_send_ack(SlEvents *events, const SlSettings *settings, int64_t grant_slot, SlAck ack) {
  const int64_t sent =
      sl_tdd_next(settings->carrier.tdd_pattern, SL_UPLINK, grant_slot + settings->harq.feedback_slots - 1);
  sl_events_add_at_slot(events, sent + 1, (SlEvent){.kind = SL_EVENT_ACK, .ack = ack});
}

uint32_t sl_timing_live_reports(const SlSettings *settings) {
  const uint32_t longest_wait = settings->cqi.delay_slots + 2 * (uint32_t)strlen(settings->carrier.tdd_pattern);
  return longest_wait / settings->cqi.period_slots + 3;
}
