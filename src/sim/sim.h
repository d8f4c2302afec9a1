/* The simulation of one drop. */
#ifndef SL_SIM_SIM_H
#define SL_SIM_SIM_H

#include "sim/settings.h"
#include "sim/tally.h"
#include "sim/transmission.h"

/* Either function may be NULL. */
typedef struct {
  void (*transmission)(void *context, const SlTransmission *transmission); /* in measured slots */
  bool (*slot)(void *context); /* after every slot, warm-up included; false abandons the drop */
  void *context;
} SlObserver;

/* Working memory for one thread. Keep it for many drops: a drop then costs little to start. */
typedef struct SlSim SlSim;

/* The settings must have passed sl_settings_check, and must outlive it. */
SlSim *sl_sim_new(const SlSettings *settings);
void sl_sim_free(SlSim *sim);

/* Fills one tally per user. The outcome depends on the settings and `drop` alone. False if it was abandoned. */
bool sl_sim_run_drop(SlSim *sim, uint32_t drop, const SlObserver *observer, SlTally *tallies);

#endif
