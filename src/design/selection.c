/* Two things keep the cost to a few simulations of each block, however many candidates there are. A block that decoded
 * is taken to decode at any higher SNR, and one that failed to fail at any lower. And the hardest blocks are tried
 * first, so that a loser has used up the errors that the target allows after little more than that many blocks. */
#include "design/selection.h"

#include <math.h>
#include <stdlib.h>

#include "design/search.h"
#include "sim/sim.h"

/* SNRs are counted in steps. */
enum { STEPS_PER_DB = 50, LOWEST = -40 * STEPS_PER_DB, HIGHEST = SL_DESIGN_MOST_SNR_DB * STEPS_PER_DB };

typedef struct {
  int16_t failed, decoded; /* the highest and the lowest SNR at which it did */
} Bracket;

typedef struct {
  SlMcs mcs;
  Bracket *brackets; /* by drop */
} Candidate;

typedef struct {
  uint32_t drop;
  bool decoded; /* in its last simulation, like the next */
  double weakest_layer_db;
} Block;

/* At most so many errors among the first so many blocks. */
typedef struct {
  uint32_t blocks, errors;
} Goal;

typedef struct {
  SlSettings settings;
  SlUserSettings user;
  SlMcsTable table;
  SlSim *sim; /* for the MCS and SNR being tried; NULL until a block needs it */
  Block *blocks;
  SlSelectionMeter *meter;
} Selection;

static void note_outcome(void *context, const SlTransmission *transmission) {
  Block *block = context;
  block->decoded = transmission->delivered_bits > 0;
  block->weakest_layer_db = INFINITY;
  for (uint32_t layer = 0; layer < transmission->layers; layer++)
    block->weakest_layer_db = fmin(block->weakest_layer_db, transmission->sinr_db[layer]);
}

static void simulate(Selection *selection, Candidate *candidate, Block *block, int32_t snr) {
  if (!selection->sim) {
    selection->table.rows[0] = candidate->mcs;
    selection->user.mcs = (SlMcsSettings){&selection->table, (int32_t)candidate->mcs.index};
    selection->user.snr_db = (double)snr / STEPS_PER_DB;
    selection->sim = sl_sim_new(&selection->settings);
  }
  SlTally tally;
  sl_sim_run_drop(selection->sim, block->drop, &(SlObserver){.transmission = note_outcome, .context = block}, &tally);
  g_assert(tally.count[SL_COUNT_SENT] == 1);
  Bracket *bracket = &candidate->brackets[block->drop];
  if (block->decoded)
    bracket->decoded = (int16_t)MIN(bracket->decoded, snr);
  else
    bracket->failed = (int16_t)MAX(bracket->failed, snr);
  selection->meter->simulated_blocks++;
}

/* Simulates no more than it takes to be sure. */
static bool meets(Selection *selection, Candidate *candidate, Goal goal, int32_t snr) {
  uint32_t errors = 0, open = 0;
  for (const Block *block = selection->blocks; block < selection->blocks + goal.blocks; block++) {
    const Bracket bracket = candidate->brackets[block->drop];
    errors += snr <= bracket.failed;
    open += snr > bracket.failed && snr < bracket.decoded;
  }
  for (Block *block = selection->blocks; errors <= goal.errors && errors + open > goal.errors; block++) {
    const Bracket bracket = candidate->brackets[block->drop];
    if (selection->meter->abandoned)
      break;
    if (snr <= bracket.failed || snr >= bracket.decoded)
      continue;
    simulate(selection, candidate, block, snr);
    errors += !block->decoded;
    open--;
  }
  g_clear_pointer(&selection->sim, sl_sim_free);
  return errors <= goal.errors;
}

typedef struct {
  Selection *selection;
  Candidate *candidate;
  Goal goal;
} Question;

static bool answer(void *context, int32_t snr) {
  const Question *question = context;
  return meets(question->selection, question->candidate, question->goal, snr);
}

/* Above HIGHEST if none will do. */
static int32_t least_snr(Selection *selection, Candidate *candidate, Goal goal, int32_t guess) {
  Question question = {selection, candidate, goal};
  return sl_search_least(&(SlSearch){LOWEST, HIGHEST, guess, STEPS_PER_DB / 8, answer, &question});
}

static int compare_hardness(const void *first, const void *second) {
  const Block *a = first, *b = second;
  if (a->decoded != b->decoded)
    return a->decoded - b->decoded;
  if (a->weakest_layer_db != b->weakest_layer_db)
    return a->weakest_layer_db < b->weakest_layer_db ? -1 : 1;
  return (a->drop > b->drop) - (a->drop < b->drop);
}

/* Sorts the blocks, hardest first, by sending each a little below the SNR that a sample of them needs. Returns that. */
static int32_t survey(Selection *selection, Candidate *candidate, Goal goal, double bound_db) {
  g_assert(goal.blocks > 0);
  const uint32_t sample = MIN(goal.blocks, goal.blocks / 16 + 16);
  const Goal rough = {sample, (uint32_t)((uint64_t)goal.errors * sample / goal.blocks)};
  const double layers_db = 10 * log10(selection->user.link.layers);
  const int32_t snr = least_snr(selection, candidate, rough, (int32_t)((bound_db + layers_db) * STEPS_PER_DB));
  for (uint32_t i = 0; i < goal.blocks && !selection->meter->abandoned; i++)
    simulate(selection, candidate, &selection->blocks[i], MAX(snr - STEPS_PER_DB / 2, LOWEST));
  g_clear_pointer(&selection->sim, sl_sim_free);
  qsort(selection->blocks, goal.blocks, sizeof(Block), compare_hardness);
  return snr;
}

typedef struct {
  Candidate *candidate;
  int32_t snr;
} Leader;

/* A tie stays with the leader. */
static Leader challenge(Selection *selection, Leader leader, Candidate *list, size_t count, Goal goal) {
  for (Candidate *candidate = list; candidate < list + count; candidate++)
    if (leader.snr > LOWEST && meets(selection, candidate, goal, leader.snr - 1))
      leader = (Leader){candidate, least_snr(selection, candidate, goal, leader.snr - 1)};
  return leader;
}

/* The hard blocks alone give nearly the answer, and so spare the easy ones from being sent at each step towards it. */
static Goal hard_part(Goal goal) {
  return (Goal){MIN(goal.blocks, 2 * goal.errors + 16), goal.errors};
}

static int32_t settle(Selection *selection, Candidate *candidate, Goal goal, int32_t guess) {
  return least_snr(selection, candidate, goal, least_snr(selection, candidate, hard_part(goal), guess));
}

static double to_db(int32_t snr) {
  return snr > HIGHEST ? (double)NAN : (double)snr / STEPS_PER_DB;
}

/* The SNR needed is a quantile over the blocks, so its 95% limits are the SNRs that binomially more (`side` 1) or fewer
 * (-1) errors would need. */
static double limit_db(Selection *selection, Leader leader, uint32_t blocks, int side) {
  const double target = selection->settings.olla.target_bler;
  const double errors = round(blocks * target - 0.5 + side * (1.96 * sqrt(blocks * target * (1 - target)) + 0.5));
  if (errors < 0 || errors >= blocks)
    return NAN;
  return to_db(settle(selection, leader.candidate, (Goal){blocks, (uint32_t)errors}, leader.snr));
}

static SlSelectedMcs judge(Selection *selection, Candidate *list, const GArray *candidates, uint32_t blocks) {
  const Goal goal = {blocks, (uint32_t)(blocks * selection->settings.olla.target_bler + 1e-6)};
  const int32_t guess = survey(selection, list, goal, g_array_index(candidates, SlCandidateMcs, 0).bound_db);
  const Leader reference = {list, settle(selection, list, goal, guess)};
  Leader leader = challenge(selection, reference, list + 1, candidates->len - 1, hard_part(goal));
  /* The lower limit comes first, because what decodes there need not be sent again. */
  limit_db(selection, leader, blocks, 1);
  leader.snr = least_snr(selection, leader.candidate, goal, leader.snr);
  leader = challenge(selection, reference.snr <= leader.snr ? reference : leader, list, candidates->len, goal);

  SlSelectedMcs selected = {.best = g_array_index(candidates, SlCandidateMcs, leader.candidate - list),
                            .snr_db = {to_db(leader.snr), NAN, NAN},
                            .reference_snr_db = to_db(reference.snr)};
  if (leader.snr <= HIGHEST) {
    selected.snr_db.low = limit_db(selection, leader, blocks, 1);
    selected.snr_db.high = limit_db(selection, leader, blocks, -1);
  }
  return selected;
}

SlSelectedMcs sl_select_mcs(const SlSettings *settings, uint32_t blocks, const GArray *candidates,
                            SlSelectionMeter *meter) {
  Selection selection = {.settings = *settings, .user = settings->users[0], .table.count = 1, .meter = meter};
  selection.settings.users = &selection.user;
  selection.settings.slots = 1;
  selection.settings.warmup_slots = 0;
  selection.settings.scheduler.access = SL_ACCESS_TDMA;
  selection.user.link.fidelity = SL_FIDELITY_BIT_TRUE; /* calibrating a candidate would cost more than judging it */
  selection.user.snr_timetable.count = 0;
  selection.user.traffic.model = SL_TRAFFIC_FULL_BUFFER;
  selection.blocks = g_new(Block, blocks);
  for (uint32_t drop = 0; drop < blocks; drop++)
    selection.blocks[drop] = (Block){.drop = drop};

  const size_t bracket_count = (size_t)candidates->len * blocks;
  g_autofree Bracket *brackets = g_new(Bracket, bracket_count);
  for (size_t i = 0; i < bracket_count; i++)
    brackets[i] = (Bracket){INT16_MIN, INT16_MAX};
  g_autofree Candidate *list = g_new(Candidate, candidates->len);
  for (size_t i = 0; i < candidates->len; i++)
    list[i] = (Candidate){g_array_index(candidates, SlCandidateMcs, i).mcs, brackets + i * blocks};

  const SlSelectedMcs selected = judge(&selection, list, candidates, blocks);
  g_free(selection.blocks);
  return selected;
}
