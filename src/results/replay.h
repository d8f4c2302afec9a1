/* How often a run measures the same slots of a recording again. */
#ifndef SL_RESULTS_REPLAY_H
#define SL_RESULTS_REPLAY_H

#include "sim/settings.h"

/* Each drop starts `step` slots after the last, on a circle of `length` slots, and measures `slots` of them. */
typedef struct {
  double length; /* 0 if the channel is drawn afresh, or is one fixed matrix */
  double step, slots;
  double drops, start; /* those added so far, and where the next starts */
  double met;          /* pairs of measurements of one slot, between the latest drop and those before it */
  double pairs;        /* the same among all drops */
} SlReplay;

/* For one user's own figures. */
SlReplay sl_replay_of_user(const SlSettings *settings, uint32_t user);

/* For figures of all users, in which a slot is also replayed when another user has had it. */
SlReplay sl_replay_of_all(const SlSettings *settings, uint32_t user);

void sl_replay_add_drop(SlReplay *replay);

/* How many times a measured slot is measured, as a mean over the measurements: 1 until the run wraps around. Replaying
 * multiplies the variance of a mean over independent slots by just this. */
double sl_replay_factor(const SlReplay *replay);

#endif
