/* What reaches a user beside the signal and the noise: the other cells, and their own cell's distortion. */
#ifndef SL_SIM_INTERFERENCE_H
#define SL_SIM_INTERFERENCE_H

#include "gnb/slot_plan.h"
#include "sim/radio_link.h"

typedef struct SlInterference SlInterference;

SlInterference *sl_interference_new(const SlSettings *settings);
void sl_interference_free(SlInterference *interference);

/* Silences every cell. */
void sl_interference_restart(SlInterference *interference);

/* Notes what a cell sends in this slot. `links` are those of all users. */
void sl_interference_emit(SlInterference *interference, uint32_t cell, const SlSlotPlan *plan,
                          const SlRadioLink *links);

/* The noise, with what the cells sent last. */
typedef struct {
  double rise;                  /* their mean power over that of the noise alone */
  double distortion;            /* the part of that which is the own transmitter's */
  const SlMatrices *covariance; /* if the rise is above 1. It lasts until the next call */
} SlInterferedNoise;

SlInterferedNoise sl_interference_at(SlInterference *interference, const SlRadioLink *link, const SlChannelView *view);

#endif
