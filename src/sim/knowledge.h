/* Soundings and channel quality reports: when they are taken, and when they reach the base station. */
#ifndef SL_SIM_KNOWLEDGE_H
#define SL_SIM_KNOWLEDGE_H

#include "sim/world.h"

void sl_knowledge_init(const SlSim *sim, SlUser *user);
void sl_knowledge_clear(SlKnowledge *knowledge);

/* Forgets the last drop, and plans a sounding and a report early enough for slot 0 to have both. */
void sl_knowledge_start(SlSim *sim, SlUser *user);

void sl_on_sounding(SlSim *sim, const SlEvent *event);
void sl_on_sounding_arrival(SlSim *sim, const SlEvent *event);
void sl_on_measurement(SlSim *sim, const SlEvent *event);
void sl_on_report_arrival(SlSim *sim, const SlEvent *event);

static inline const SlReport *sl_latest_report(const SlKnowledge *knowledge) {
  return &knowledge->reports[(knowledge->arrived - 1) % knowledge->report_room];
}

/* `slot` is that of the latest sounding or of the latest report's. */
const SlMatrices *sl_sounded_channel(SlSim *sim, SlUser *user, int64_t slot);
const SlBeams *sl_sounded_beams(SlSim *sim, SlUser *user, int64_t slot);

/* What the latest report was measured on: H on the coarse band, whitened. */
const SlMatrices *sl_reported_channel(SlSim *sim, SlUser *user);

#endif
