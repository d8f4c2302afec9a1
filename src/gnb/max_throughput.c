/* The rule that takes the most expected delivered bits per slot, counting HARQ. It has no target for the errors. */
#include <math.h>

#include "gnb/error_belief.h"
#include "gnb/rule.h"

enum { FORGETTING_BLOCKS = 1000, PROBE_BLOCKS = 150 };

typedef struct {
  bool used[SL_OPTION_KINDS];
  uint32_t acks_in_a_row[SL_OPTION_KINDS];
  SlErrorBelief beliefs[SL_OPTION_KINDS];
} State;

static const SlErrorBelief *belief_of(const SlOuterLoop *loop, const SlOption *option) {
  const State *state = loop->state;
  const uint32_t kind = sl_option_kind(option);
  return state->used[kind] ? &state->beliefs[kind] : sl_error_belief_prior();
}

static double offset_db(const SlOuterLoop *loop, const SlOption *option) {
  return sl_error_belief_mean_db(belief_of(loop, option));
}

/* That the block has been decoded after this many transmissions. */
static double success(const SlOuterLoop *loop, const SlOption *option, uint32_t transmissions) {
  return sl_error_belief_success(
      belief_of(loop, option), option->margin_db + (double)option->harq_gain_db[transmissions - 1], option->spread_db);
}

/* The bits of a block, if it ever arrives, over the slots that it takes. */
static double expected_bits(const SlOuterLoop *loop, const SlOption *option) {
  const double negligible = 1e-4;
  double failure = 1;
  double slots = 0;
  for (uint32_t sent = 1; sent <= loop->harq->max_transmissions && failure > negligible; sent++) {
    slots += failure;
    failure = 1 - success(loop, option, sent);
  }
  return fmin(option->payload_bits, option->waiting_bits) * fmax(1 - failure, 0) / slots;
}

/* Where nothing gets through, the option that comes nearest. */
static double plain_worth(const SlOuterLoop *loop, const SlOption *option) {
  const double least_bits = 1e-3;
  const double bits = expected_bits(loop, option);
  return bits > least_bits ? bits : fmin(option->margin_db, 0);
}

/* Blocks that never fail cannot show that the reports are too low. So after many of them, one is sent that should. */
static double probing_worth(const SlOuterLoop *loop, const SlOption *option) {
  const double probe_db = 1.5;
  const State *state = loop->state;
  SlOption probe = *option;
  if (state->acks_in_a_row[sl_option_kind(option)] % PROBE_BLOCKS == PROBE_BLOCKS - 1)
    probe.margin_db += probe_db;
  return plain_worth(loop, &probe);
}

static void learn(SlOuterLoop *loop, const SlOption *option, uint32_t transmission, bool ack) {
  const double planned_success = 0.1;
  State *state = loop->state;
  const uint32_t kind = sl_option_kind(option);
  SlErrorBelief *belief = &state->beliefs[kind];
  *belief = *belief_of(loop, option);
  state->used[kind] = true;
  state->acks_in_a_row[kind] = ack ? state->acks_in_a_row[kind] + 1 : 0;
  /* After a failure that was not planned, a retransmission mostly repeats the same bad luck. */
  if (transmission > 1 && success(loop, option, transmission - 1) > planned_success)
    return;
  sl_error_belief_learn(belief, option->margin_db + (double)option->harq_gain_db[transmission - 1], option->spread_db,
                        ack);
  /* A rank that once did badly would otherwise never be tried again. */
  for (uint32_t other = 0; other < SL_OPTION_KINDS; other++)
    if (other != kind && state->used[other])
      sl_error_belief_forget(&state->beliefs[other], 1.0 / FORGETTING_BLOCKS);
}

#define MAX_THROUGHPUT                                                                                                 \
  .state_bytes = sizeof(State), .calibrated = true, .expected_bits = expected_bits, .learn = learn,                    \
  .offset_db = offset_db

const SlAdaptationRule sl_rule_max_throughput = {.name = "max-throughput", .worth = probing_worth, MAX_THROUGHPUT};
const SlAdaptationRule sl_rule_genie = {.name = "genie", .genie = true, .worth = plain_worth, MAX_THROUGHPUT};
