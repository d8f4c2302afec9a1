/* A cell's decisions for a downlink slot, in turn: who is served, with which MCS, through which precoders. */
#ifndef SL_GNB_CELL_H
#define SL_GNB_CELL_H

#include "gnb/inner_loop.h"
#include "gnb/slot_plan.h"

typedef struct SlCell SlCell;

/* The arguments must outlive it. The cells of one thread may share them. */
SlCell *sl_cell_new(const SlGnbConfig *config, SlInnerLoop *inner_loop, SlBeamformer *beamformer);
void sl_cell_free(SlCell *cell);

/* Forgets the last drop, and its users. */
void sl_cell_restart(SlCell *cell);
void sl_cell_attach(SlCell *cell, SlUeContext *ue);

/* The plan lasts until the cell's next. */
const SlSlotPlan *sl_cell_plan_slot(SlCell *cell, int64_t slot);

#endif
