/* A rule of link adaptation: it says what each way of sending a block is worth, and learns from the ACKs. To add one,
 * write a file that defines its row, and list the row in rules.c. */
#ifndef SL_GNB_RULE_H
#define SL_GNB_RULE_H

#include <stdbool.h>
#include <stddef.h>

#include "gnb/settings.h"
#include "mac/settings.h"

/* One way of sending a block: a rank, and an MCS for all its layers or for each. */
typedef struct {
  uint32_t layers;
  bool paired;          /* with other users on the same REs */
  bool lowest, highest; /* of the MCS table. A fixed MCS is both */
  bool last_resort;     /* there is no lower rank to go to, nor any way to send it alone */
  double payload_bits;
  double waiting_bits;                      /* in the user's queue */
  double need_db;                           /* the SINR that it needs, as a mean over the layers */
  double margin_db;                         /* the predicted SINR over the need, on the tightest layer */
  double mean_margin_db;                    /* the same, over the layers that have a higher MCS to go to */
  double spread_db;                         /* of the need, from block to block; 0 unless the rule is calibrated */
  float harq_gain_db[SL_MAX_TRANSMISSIONS]; /* [n]: what n retransmissions add to the margin */
} SlOption;

/* What a rule has of one user. */
typedef struct {
  const SlOllaSettings *olla;
  const SlHarqSettings *harq;
  void *state; /* all zeros when a drop starts */
} SlOuterLoop;

struct SlAdaptationRule {
  const char *name;
  size_t state_bytes;
  bool calibrated; /* an MCS needs the SINR at which half of its blocks were measured to fail, not a first guess */
  bool genie;      /* it is told the channel of the slot itself, as no base station can be */

  /* The MCS that is worth most is sent. The search relies on it being at most the payload, and on it not falling when
   * the payload or the margin grows. */
  double (*worth)(const SlOuterLoop *loop, const SlOption *option);

  /* Delivered per slot by the best option of a rank. Ranks, users and pairs are compared by it. */
  double (*expected_bits)(const SlOuterLoop *loop, const SlOption *option);

  /* Transmissions count from 1. */
  void (*learn)(SlOuterLoop *loop, const SlOption *option, uint32_t transmission, bool ack);

  /* What it has learnt to add to the predicted SINR. It is only recorded. */
  double (*offset_db)(const SlOuterLoop *loop, const SlOption *option);
};

extern const SlAdaptationRule sl_rule_olla, sl_rule_max_throughput, sl_rule_genie;

/* The prediction errs in its own way at each rank, and again among other users. So the rules here learn each apart. */
enum { SL_OPTION_KINDS = 2 * SL_MAX_LAYERS };

static inline uint32_t sl_option_kind(const SlOption *option) {
  return 2 * (option->layers - 1) + option->paired;
}

#endif
