/* Outer-loop link adaptation (OLLA): an SINR offset that settles where first transmissions fail at the target rate. */
#include <glib.h>
#include <math.h>

#include "base/units.h"
#include "gnb/rule.h"

enum { MEMORY_BLOCKS = 100, FORGETTING_BLOCKS = 4000 };

typedef struct {
  double offset_db;
  double mean_offset_db; /* without the jitter of single blocks */
  uint32_t blocks;       /* in that mean */
} Offset;

static Offset *offset_of(const SlOuterLoop *loop, const SlOption *option) {
  return (Offset *)loop->state + sl_option_kind(option);
}

static double offset_db(const SlOuterLoop *loop, const SlOption *option) {
  return offset_of(loop, option)->offset_db;
}

/* The largest block whose need is met, or else the one that comes nearest. */
static double worth(const SlOuterLoop *loop, const SlOption *option) {
  const double margin_db = option->margin_db + offset_db(loop, option);
  return margin_db >= 0 ? option->payload_bits : margin_db;
}

/* A rate that follows the channel alone. With the table's steps and the offset's jitter in it, a rank or a user would
 * be favoured just when their MCS is about to fail. */
static double expected_bits(const SlOuterLoop *loop, const SlOption *option) {
  const double row_step_db = 1, hopeless_db = -15;
  const double mean_offset_db = offset_of(loop, option)->mean_offset_db;
  double surplus_db = option->mean_margin_db + mean_offset_db - row_step_db;
  double success = 1 - loop->olla->target_bler;
  /* Past either end of the table, the errors leave the target by about ten times for each dB. */
  if (option->highest && surplus_db > 0) {
    success = 1 - loop->olla->target_bler * pow(10, -surplus_db);
    surplus_db = 0;
  }
  if (worth(loop, option) < 0)
    success *= pow(10, CLAMP(option->margin_db + mean_offset_db, hopeless_db, 0));
  return success * option->payload_bits * log1p(sl_from_db(option->need_db + surplus_db)) /
         log1p(sl_from_db(option->need_db));
}

/* A rank that once did badly would never be tried again, so its offset slowly comes back. */
static void forget_others(Offset *offsets, const Offset *used) {
  for (Offset *other = offsets; other < offsets + SL_OPTION_KINDS; other++) {
    if (other == used)
      continue;
    const double change_db = -other->mean_offset_db / FORGETTING_BLOCKS;
    other->offset_db += change_db;
    other->mean_offset_db += change_db;
  }
}

/* Pushing past an end of the table would only have to be undone later. */
static void learn(SlOuterLoop *loop, const SlOption *option, uint32_t transmission, bool ack) {
  const SlOllaSettings *settings = loop->olla;
  Offset *offset = offset_of(loop, option);
  if (transmission > 1)
    return;
  /* With only one MCS, nothing else would ever undo a rank's NACKs. */
  const bool recovers = option->lowest && offset->offset_db < 0;
  if (ack && (!option->highest || recovers))
    offset->offset_db += settings->step_db * settings->target_bler / (1 - settings->target_bler);
  if (!ack && !(option->lowest && option->last_resort))
    offset->offset_db -= settings->step_db;
  offset->blocks += offset->blocks < MEMORY_BLOCKS;
  offset->mean_offset_db += (offset->offset_db - offset->mean_offset_db) / offset->blocks;
  forget_others(loop->state, offset);
}

const SlAdaptationRule sl_rule_olla = {.name = "olla",
                                       .state_bytes = SL_OPTION_KINDS * sizeof(Offset),
                                       .worth = worth,
                                       .expected_bits = expected_bits,
                                       .learn = learn,
                                       .offset_db = offset_db};
