#include "gnb/mu_pairing.h"

#include <math.h>

#include "mac/messages.h"

/* Users who might share the slot. The newest is last. */
typedef struct {
  size_t count;
  SlCandidate members[SL_MAX_SHARING_USERS];
  double bits[SL_MAX_SHARING_USERS];
  double sum_rate; /* weighted */
} Group;

static double bits_alone(const SlCandidate *candidate) {
  return (double)candidate->rbg_bits[0];
}

/* Bits beyond the queue would be padding. A retransmission counts as a new block would on its layers. */
static double weighted_bits(const SlScheduler *scheduler, const SlCandidate *candidate, double bits) {
  const SlService *service = &candidate->service;
  return scheduler->settings->policy->weight(service, bits_alone(candidate), service->turns - scheduler->round) *
         (candidate->retransmission ? bits : fmin(bits, candidate->waiting_bits));
}

static uint32_t total_layers(const Group *group) {
  uint32_t layers = 0;
  for (size_t i = 0; i < group->count; i++)
    layers += group->members[i].layers;
  return layers;
}

static void rate(const SlScheduler *scheduler, Group *group) {
  scheduler->predict(scheduler->context, group->members, group->count, group->bits);
  group->sum_rate = 0;
  for (size_t i = 0; i < group->count; i++)
    group->sum_rate += weighted_bits(scheduler, &group->members[i], group->bits[i]);
}

/* Takes a layer from the earlier member who has most to spare. False if none has any. */
static bool take_layer(Group *group) {
  SlCandidate *richest = NULL;
  for (SlCandidate *member = group->members; member < group->members + group->count - 1; member++)
    if (member->most_layers > 0 && member->layers > (richest ? richest->layers : 1))
      richest = member;
  if (richest)
    richest->layers--;
  return richest;
}

typedef enum { GIVE = 1, TAKE = 2, BOTH = GIVE | TAKE } Move;

static bool make_move(const SlScheduler *scheduler, Move move, Group *group) {
  SlCandidate *newest = &group->members[group->count - 1];
  if ((move & GIVE) && ++newest->layers > newest->most_layers)
    return false;
  return (!(move & TAKE) || take_layer(group)) && total_layers(group) <= scheduler->most_paired_layers;
}

/* Gives the newest a layer, takes one from another, or both, for as long as that helps. */
static void adjust_ranks(const SlScheduler *scheduler, Group *group) {
  for (bool improved = true; improved;) {
    const Group from = *group;
    for (Move move = GIVE; move <= BOTH; move++) {
      Group trial = from;
      if (!make_move(scheduler, move, &trial))
        continue;
      rate(scheduler, &trial);
      if (trial.sum_rate > group->sum_rate)
        *group = trial;
    }
    improved = group->sum_rate > from.sum_rate;
  }
}

static bool try_to_add(const SlScheduler *scheduler, const SlCandidate *candidate, Group *group) {
  Group trial = *group;
  SlCandidate *newest = &trial.members[trial.count++];
  *newest = *candidate;
  newest->layers = newest->most_layers > 0 ? 1 : newest->layers;
  while (total_layers(&trial) > scheduler->most_paired_layers)
    if (!take_layer(&trial))
      return false;
  rate(scheduler, &trial);
  adjust_ranks(scheduler, &trial);
  if (!(trial.sum_rate > group->sum_rate))
    return false;
  *group = trial;
  return true;
}

/* Retransmissions go first, and of those the one who has had the fewest turns. */
static bool comes_before(const SlScheduler *scheduler, const SlCandidate *a, const SlCandidate *b) {
  const SlSchedulingPolicy *policy = scheduler->settings->policy;
  if (a->retransmission != b->retransmission)
    return a->retransmission;
  if (a->retransmission)
    return a->service.turns < b->service.turns;
  return policy->priority(&a->service, bits_alone(a)) > policy->priority(&b->service, bits_alone(b));
}

static void swap(SlCandidate *a, SlCandidate *b) {
  const SlCandidate kept = *a;
  *a = *b;
  *b = kept;
}

static void bring_first_forward(const SlScheduler *scheduler, SlCandidate *candidates, size_t count) {
  SlCandidate *first = candidates;
  for (SlCandidate *other = candidates + 1; other < candidates + count; other++)
    first = comes_before(scheduler, other, first) ? other : first;
  swap(candidates, first);
}

size_t sl_pair_greedily(const SlScheduler *scheduler, SlCandidate *candidates, size_t count) {
  if (count == 0)
    return 0;
  bring_first_forward(scheduler, candidates, count);
  Group group = {
      1, {candidates[0]}, {bits_alone(candidates)}, weighted_bits(scheduler, candidates, bits_alone(candidates))};
  for (size_t next = 1; next < count && group.count < scheduler->settings->max_users; next++) {
    bring_first_forward(scheduler, candidates + next, count - next);
    if (try_to_add(scheduler, &candidates[next], &group))
      swap(&candidates[group.count - 1], &candidates[next]);
  }
  for (size_t i = 0; i < group.count; i++) {
    SlCandidate *member = &candidates[i];
    member->layers = group.members[i].layers;
    member->rbgs = (SlRbgSet){{1}};
    /* The first uses up at least an equal share of a turn, so that one whom nothing reaches cannot keep the slots. */
    const double share = group.count > 1 && bits_alone(member) > 0 ? fmin(group.bits[i] / bits_alone(member), 1) : 1;
    sl_service_add(&member->service, scheduler, i == 0 ? fmax(share, 1.0 / (double)group.count) : share, group.bits[i]);
  }
  return group.count;
}
