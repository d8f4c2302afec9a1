/* Shares out the resource block groups (RBGs) of one slot among the users of a cell. */
#ifndef SL_GNB_SCHEDULER_H
#define SL_GNB_SCHEDULER_H

#include <stdbool.h>
#include <stddef.h>

#include "gnb/settings.h"
#include "link/carrier.h"

/* How a user has been served. Starts as {0}. */
typedef struct {
  double turns;        /* slots, or fractions of them */
  double average_bits; /* expected, per slot: by what was delivered, a user out of reach would take every slot */
} SlService;

/* A user with something to send. */
typedef struct {
  uint32_t user, layers;
  uint32_t most_layers; /* 0 unless pairing may change the rank */
  bool retransmission;
  bool passed_over;      /* for the scheduler's own use */
  SlService service;     /* updated */
  const float *rbg_bits; /* what each RBG is expected to carry; NULL if sl_scheduler_needs_rates is false */
  double waiting_bits;   /* for a new block */
  SlRbgSet rbgs;         /* in, for a retransmission, which keeps them; otherwise out */
} SlCandidate;

struct SlSchedulingPolicy {
  const char *name;
  bool needs_rates;
  /* The highest gets an RBG, which would carry `bits`. The service counts what the slot has given already. */
  double (*priority)(const SlService *service, double bits);
  /* What one bit for this user counts in a sum rate. Alone they would get `bits`, and they are `lead` turns ahead. */
  double (*weight)(const SlService *service, double bits, double lead);
};

/* The state of one cell. Starts with `round` 0. */
typedef struct {
  const SlSchedulerSettings *settings;
  uint32_t rbgs, most_paired_layers;
  double forgetting; /* the weight of one slot in the averages */
  double round;      /* the fewest turns among the last candidates: a user who was idle starts from there */
  /* For greedy pairing: sets the bits that each would be delivered, if they shared the slot at their ranks. */
  void (*predict)(void *context, const SlCandidate *users, size_t count, double *bits);
  void *context;
} SlScheduler;

bool sl_scheduler_needs_rates(const SlSchedulerSettings *settings);

/* Moves those who are served to the front, and returns their number. Retransmissions go first. */
size_t sl_schedule(SlScheduler *scheduler, SlCandidate *candidates, size_t count);

/* For a part of a slot, in which the user is expected to get these bits. */
static inline void sl_service_add(SlService *service, const SlScheduler *scheduler, double turns, double bits) {
  service->turns += turns;
  service->average_bits += scheduler->forgetting * bits;
}

/* For every user of the cell, before each downlink slot. */
static inline void sl_service_age(SlService *service, const SlScheduler *scheduler) {
  service->average_bits *= 1 - scheduler->forgetting;
}

#endif
