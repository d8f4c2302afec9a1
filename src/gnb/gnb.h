/* The base station (gNB), with all of a drop's cells. Messages come in, and grants go out. It never sees the channel.
 */
#ifndef SL_GNB_GNB_H
#define SL_GNB_GNB_H

#include "gnb/config.h"
#include "gnb/slot_plan.h"
#include "link/modem.h"

typedef struct SlGnb SlGnb;

/* `users` has an entry for each. What the configs point to must outlive it. */
SlGnb *sl_gnb_new(const SlGnbConfig *config, const SlUeConfig *users);
void sl_gnb_free(SlGnb *gnb);

/* Forgets the last drop. Every user must then attach, and send a sounding and a report before the first slot. */
void sl_gnb_restart(SlGnb *gnb);
void sl_gnb_attach(SlGnb *gnb, SlRandomKey key, uint32_t cell);

void sl_gnb_on_sounding(SlGnb *gnb, const SlSounding *sounding);
void sl_gnb_on_csi_report(SlGnb *gnb, const SlCsiReport *report);
void sl_gnb_on_ack(SlGnb *gnb, const SlAck *ack);

/* The plan lasts until the cell's next. */
const SlSlotPlan *sl_gnb_plan_slot(SlGnb *gnb, uint32_t cell, int64_t slot);

/* The symbols of a grant that is sent as real bits. A first transmission draws its block from `payload`. */
void sl_gnb_modulate(SlGnb *gnb, const SlGrant *grant, SlRandom payload, SlSignal *signal);

/* For the record: the rule's SINR offset for blocks like this one, and the sum of a user's offsets for all kinds. */
double sl_gnb_offset_db(const SlGnb *gnb, const SlGrant *grant);
double sl_gnb_total_offset_db(const SlGnb *gnb, uint32_t user);

#endif
