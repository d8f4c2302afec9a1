#include "gnb/scheduler.h"

#include <math.h>

#include "gnb/mu_pairing.h"

enum { NOBODY = -1 };

/* One slot's decisions so far. The first `served` candidates have been given something. */
typedef struct {
  SlScheduler *scheduler;
  SlCandidate *candidates;
  size_t count, served;
  uint32_t layers; /* of those served */
  SlRbgSet taken;
} Plan;

bool sl_scheduler_needs_rates(const SlSchedulerSettings *settings) {
  /* Under fdma, rates tell when a queue has been given enough RBGs. */
  return settings->policy->needs_rates || settings->access == SL_ACCESS_FDMA || sl_pairs_greedily(settings);
}

static bool is_mu_mimo(const Plan *plan) {
  return plan->scheduler->settings->access == SL_ACCESS_SLNR;
}

static bool can_join(const Plan *plan, const SlCandidate *candidate) {
  const SlSchedulerSettings *settings = plan->scheduler->settings;
  if (plan->served >= (settings->access == SL_ACCESS_TDMA ? 1 : settings->max_users))
    return false;
  return !candidate->passed_over &&
         (!is_mu_mimo(plan) || plan->layers + candidate->layers <= plan->scheduler->most_paired_layers);
}

static SlCandidate *join(Plan *plan, size_t index) {
  const SlCandidate joining = plan->candidates[index];
  plan->candidates[index] = plan->candidates[plan->served];
  plan->candidates[plan->served] = joining;
  plan->layers += joining.layers;
  return &plan->candidates[plan->served++];
}

static double expected_bits(const SlCandidate *candidate, uint32_t rbg) {
  return candidate->rbg_bits ? (double)candidate->rbg_bits[rbg] : 0;
}

static void give(Plan *plan, SlCandidate *candidate, uint32_t rbg) {
  const uint64_t bit = UINT64_C(1) << (rbg % 64);
  candidate->rbgs.words[rbg / 64] |= bit;
  if (!is_mu_mimo(plan))
    plan->taken.words[rbg / 64] |= bit;
  sl_service_add(&candidate->service, plan->scheduler, 1.0 / plan->scheduler->rbgs, expected_bits(candidate, rbg));
  candidate->waiting_bits -= expected_bits(candidate, rbg);
}

static bool rbgs_are_free(const Plan *plan, const SlRbgSet *rbgs) {
  for (size_t word = 0; word < G_N_ELEMENTS(rbgs->words); word++)
    if (rbgs->words[word] & plan->taken.words[word])
      return false;
  return true;
}

/* Those who have had the fewest turns go first, so that nobody's retransmission waits for ever. */
static bool serve_retransmission(Plan *plan) {
  ptrdiff_t best = NOBODY;
  for (size_t i = plan->served; i < plan->count; i++) {
    const SlCandidate *candidate = &plan->candidates[i];
    if (candidate->retransmission && can_join(plan, candidate) && rbgs_are_free(plan, &candidate->rbgs) &&
        (best == NOBODY || candidate->service.turns < plan->candidates[best].service.turns))
      best = (ptrdiff_t)i;
  }
  if (best == NOBODY)
    return false;
  SlCandidate *candidate = join(plan, (size_t)best);
  for (uint32_t rbg = 0; rbg < plan->scheduler->rbgs; rbg++)
    if (sl_rbg_set_has(&candidate->rbgs, rbg))
      give(plan, candidate, rbg);
  return true;
}

static bool wants(const Plan *plan, size_t index, uint32_t rbg) {
  const SlCandidate *candidate = &plan->candidates[index];
  return !candidate->retransmission && candidate->waiting_bits > 0 && !sl_rbg_set_has(&candidate->rbgs, rbg) &&
         (index < plan->served || can_join(plan, candidate));
}

static double priority_on(const Plan *plan, const SlCandidate *candidate, uint32_t rbg) {
  return plan->scheduler->settings->policy->priority(&candidate->service, expected_bits(candidate, rbg));
}

/* What a candidate adds to the best priorities on the free RBGs. Where nobody adds any, the strongest comes first. */
static double added_priority(const Plan *plan, const SlCandidate *candidate, const double *best) {
  const double tie_break = 1e-9;
  double sum = 0;
  for (uint32_t rbg = 0; rbg < plan->scheduler->rbgs; rbg++) {
    const double priority = sl_rbg_set_has(&plan->taken, rbg) ? 0 : priority_on(plan, candidate, rbg);
    sum += MAX(priority - best[rbg], 0) + tie_break * priority;
  }
  return sum;
}

/* Under fdma the slot's few places would go to the winners of the first RBGs. So they are given out beforehand, each to
 * the user who adds most over the whole band. */
static void shortlist(Plan *plan) {
  const size_t most = plan->scheduler->settings->max_users;
  if (plan->count <= most)
    return;
  SlCandidate *const end = plan->candidates + plan->count;
  for (SlCandidate *candidate = plan->candidates + plan->served; candidate < end; candidate++)
    candidate->passed_over = true;
  double best[SL_MAX_PRBS] = {0};
  for (size_t place = plan->served; place < most; place++) {
    SlCandidate *chosen = NULL;
    double most_added = -G_MAXDOUBLE;
    for (SlCandidate *candidate = plan->candidates + plan->served; candidate < end; candidate++) {
      const double added =
          candidate->passed_over && !candidate->retransmission ? added_priority(plan, candidate, best) : -G_MAXDOUBLE;
      chosen = added > most_added ? candidate : chosen;
      most_added = MAX(added, most_added);
    }
    if (!chosen)
      return;
    chosen->passed_over = false;
    for (uint32_t rbg = 0; rbg < plan->scheduler->rbgs; rbg++)
      best[rbg] = fmax(best[rbg], priority_on(plan, chosen, rbg));
  }
}

static bool serve_new_block(Plan *plan, uint32_t rbg) {
  ptrdiff_t best = NOBODY;
  double best_priority = 0;
  for (size_t i = 0; i < plan->count && !sl_rbg_set_has(&plan->taken, rbg); i++) {
    if (!wants(plan, i, rbg))
      continue;
    const double priority = priority_on(plan, &plan->candidates[i], rbg);
    if (best == NOBODY || priority > best_priority) {
      best = (ptrdiff_t)i;
      best_priority = priority;
    }
  }
  if (best == NOBODY)
    return false;
  SlCandidate *candidate = (size_t)best < plan->served ? &plan->candidates[best] : join(plan, (size_t)best);
  give(plan, candidate, rbg);
  return true;
}

size_t sl_schedule(SlScheduler *scheduler, SlCandidate *candidates, size_t count) {
  double fewest_turns = G_MAXDOUBLE;
  for (size_t i = 0; i < count; i++) {
    candidates[i].service.turns = MAX(candidates[i].service.turns, scheduler->round);
    fewest_turns = MIN(fewest_turns, candidates[i].service.turns);
  }
  if (count > 0)
    scheduler->round = fewest_turns;
  if (sl_pairs_greedily(scheduler->settings))
    return sl_pair_greedily(scheduler, candidates, count);

  Plan plan = {.scheduler = scheduler, .candidates = candidates, .count = count};
  while (serve_retransmission(&plan)) {
  }
  if (scheduler->settings->access == SL_ACCESS_FDMA && scheduler->settings->policy->needs_rates)
    shortlist(&plan);
  for (uint32_t rbg = 0; rbg < scheduler->rbgs; rbg++)
    while (serve_new_block(&plan, rbg)) {
    }
  return plan.served;
}
