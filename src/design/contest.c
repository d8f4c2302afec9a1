/* Two things keep the cost to a few simulations of each block, however many candidates there are. A block that decoded
 * is taken to decode at any higher SNR, and one that failed to fail at any lower. And the hardest blocks are tried
 * first, so that a loser has used up the errors that the target allows after little more than that many blocks. */
#include "design/contest.h"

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
} Entrant;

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
  SlContestMeter *meter;
} Contest;

static void note_outcome(void *context, const SlTransmission *transmission) {
  Block *block = context;
  block->decoded = transmission->delivered_bits > 0;
  block->weakest_layer_db = INFINITY;
  for (uint32_t layer = 0; layer < transmission->layers; layer++)
    block->weakest_layer_db = fmin(block->weakest_layer_db, transmission->sinr_db[layer]);
}

static void simulate(Contest *contest, Entrant *entrant, Block *block, int32_t snr) {
  if (!contest->sim) {
    contest->table.rows[0] = entrant->mcs;
    contest->user.mcs = (SlMcsSettings){&contest->table, (int32_t)entrant->mcs.index};
    contest->user.snr_db = (double)snr / STEPS_PER_DB;
    contest->sim = sl_sim_new(&contest->settings);
  }
  SlTally tally;
  sl_sim_run_drop(contest->sim, block->drop, &(SlObserver){.transmission = note_outcome, .context = block}, &tally);
  g_assert(tally.count[SL_COUNT_SENT] == 1);
  Bracket *bracket = &entrant->brackets[block->drop];
  if (block->decoded)
    bracket->decoded = (int16_t)MIN(bracket->decoded, snr);
  else
    bracket->failed = (int16_t)MAX(bracket->failed, snr);
  contest->meter->simulated_blocks++;
}

/* Simulates no more than it takes to be sure. */
static bool meets(Contest *contest, Entrant *entrant, Goal goal, int32_t snr) {
  uint32_t errors = 0, open = 0;
  for (const Block *block = contest->blocks; block < contest->blocks + goal.blocks; block++) {
    const Bracket bracket = entrant->brackets[block->drop];
    errors += snr <= bracket.failed;
    open += snr > bracket.failed && snr < bracket.decoded;
  }
  for (Block *block = contest->blocks; errors <= goal.errors && errors + open > goal.errors; block++) {
    const Bracket bracket = entrant->brackets[block->drop];
    if (contest->meter->abandoned)
      break;
    if (snr <= bracket.failed || snr >= bracket.decoded)
      continue;
    simulate(contest, entrant, block, snr);
    errors += !block->decoded;
    open--;
  }
  g_clear_pointer(&contest->sim, sl_sim_free);
  return errors <= goal.errors;
}

typedef struct {
  Contest *contest;
  Entrant *entrant;
  Goal goal;
} Question;

static bool answer(void *context, int32_t snr) {
  const Question *question = context;
  return meets(question->contest, question->entrant, question->goal, snr);
}

/* Above HIGHEST if none will do. */
static int32_t least_snr(Contest *contest, Entrant *entrant, Goal goal, int32_t guess) {
  Question question = {contest, entrant, goal};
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
static int32_t survey(Contest *contest, Entrant *entrant, Goal goal, double bound_db) {
  g_assert(goal.blocks > 0);
  const uint32_t sample = MIN(goal.blocks, goal.blocks / 16 + 16);
  const Goal rough = {sample, (uint32_t)((uint64_t)goal.errors * sample / goal.blocks)};
  const double layers_db = 10 * log10(contest->user.link.layers);
  const int32_t snr = least_snr(contest, entrant, rough, (int32_t)((bound_db + layers_db) * STEPS_PER_DB));
  for (uint32_t i = 0; i < goal.blocks && !contest->meter->abandoned; i++)
    simulate(contest, entrant, &contest->blocks[i], MAX(snr - STEPS_PER_DB / 2, LOWEST));
  g_clear_pointer(&contest->sim, sl_sim_free);
  qsort(contest->blocks, goal.blocks, sizeof(Block), compare_hardness);
  return snr;
}

typedef struct {
  Entrant *entrant;
  int32_t snr;
} Leader;

/* A tie stays with the leader. */
static Leader challenge(Contest *contest, Leader leader, Entrant *entrants, size_t count, Goal goal) {
  for (Entrant *entrant = entrants; entrant < entrants + count; entrant++)
    if (leader.snr > LOWEST && meets(contest, entrant, goal, leader.snr - 1))
      leader = (Leader){entrant, least_snr(contest, entrant, goal, leader.snr - 1)};
  return leader;
}

/* The hard blocks alone give nearly the answer, and so spare the easy ones from being sent at each step towards it. */
static Goal hard_part(Goal goal) {
  return (Goal){MIN(goal.blocks, 2 * goal.errors + 16), goal.errors};
}

static int32_t settle(Contest *contest, Entrant *entrant, Goal goal, int32_t guess) {
  return least_snr(contest, entrant, goal, least_snr(contest, entrant, hard_part(goal), guess));
}

static double to_db(int32_t snr) {
  return snr > HIGHEST ? (double)NAN : (double)snr / STEPS_PER_DB;
}

/* The SNR needed is a quantile over the blocks, so its 95% limits are the SNRs that binomially more (`side` 1) or fewer
 * (-1) errors would need. */
static double limit_db(Contest *contest, Leader leader, uint32_t blocks, int side) {
  const double target = contest->settings.olla.target_bler;
  const double errors = round(blocks * target - 0.5 + side * (1.96 * sqrt(blocks * target * (1 - target)) + 0.5));
  if (errors < 0 || errors >= blocks)
    return NAN;
  return to_db(settle(contest, leader.entrant, (Goal){blocks, (uint32_t)errors}, leader.snr));
}

static SlVerdict judge(Contest *contest, Entrant *entrants, const GArray *candidates, uint32_t blocks) {
  const Goal goal = {blocks, (uint32_t)(blocks * contest->settings.olla.target_bler + 1e-6)};
  const int32_t guess = survey(contest, entrants, goal, g_array_index(candidates, SlCandidateMcs, 0).bound_db);
  const Leader reference = {entrants, settle(contest, entrants, goal, guess)};
  Leader leader = challenge(contest, reference, entrants + 1, candidates->len - 1, hard_part(goal));
  /* The lower limit comes first, because what decodes there need not be sent again. */
  limit_db(contest, leader, blocks, 1);
  leader.snr = least_snr(contest, leader.entrant, goal, leader.snr);
  leader = challenge(contest, reference.snr <= leader.snr ? reference : leader, entrants, candidates->len, goal);

  SlVerdict verdict = {.best = g_array_index(candidates, SlCandidateMcs, leader.entrant - entrants),
                       .snr_db = {to_db(leader.snr), NAN, NAN},
                       .reference_snr_db = to_db(reference.snr)};
  if (leader.snr <= HIGHEST) {
    verdict.snr_db.low = limit_db(contest, leader, blocks, 1);
    verdict.snr_db.high = limit_db(contest, leader, blocks, -1);
  }
  return verdict;
}

SlVerdict sl_contest_judge(const SlSettings *settings, uint32_t blocks, const GArray *candidates,
                           SlContestMeter *meter) {
  Contest contest = {.settings = *settings, .user = settings->users[0], .table.count = 1, .meter = meter};
  contest.settings.users = &contest.user;
  contest.settings.slots = 1;
  contest.settings.warmup_slots = 0;
  contest.settings.scheduler.access = SL_ACCESS_TDMA;
  contest.user.link.fidelity = SL_FIDELITY_BIT_TRUE; /* calibrating a candidate would cost more than judging it */
  contest.user.snr_timetable.count = 0;
  contest.user.traffic.model = SL_TRAFFIC_FULL_BUFFER;
  contest.blocks = g_new(Block, blocks);
  for (uint32_t drop = 0; drop < blocks; drop++)
    contest.blocks[drop] = (Block){.drop = drop};

  const size_t bracket_count = (size_t)candidates->len * blocks;
  g_autofree Bracket *brackets = g_new(Bracket, bracket_count);
  for (size_t i = 0; i < bracket_count; i++)
    brackets[i] = (Bracket){INT16_MIN, INT16_MAX};
  g_autofree Entrant *entrants = g_new(Entrant, candidates->len);
  for (size_t i = 0; i < candidates->len; i++)
    entrants[i] = (Entrant){g_array_index(candidates, SlCandidateMcs, i).mcs, brackets + i * blocks};

  const SlVerdict verdict = judge(&contest, entrants, candidates, blocks);
  g_free(contest.blocks);
  return verdict;
}
