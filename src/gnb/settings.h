/* Settings of link adaptation and of the scheduler. */
#ifndef SL_GNB_SETTINGS_H
#define SL_GNB_SETTINGS_H

#include <stdint.h>

typedef struct {
  double target_bler;
  double step_db; /* 0 turns the outer loop off */
} SlOllaSettings;

/* A row of sl_adaptation_rules, which ends with NULL. Its first member is its name, a const char *. */
typedef struct SlAdaptationRule SlAdaptationRule;
extern const SlAdaptationRule *const sl_adaptation_rules[];

typedef enum { SL_PREDICTION_NONE, SL_PREDICTION_WIENER } SlPrediction;

/* A row of sl_policies, which ends with NULL. Its first member is its name, a const char *. */
typedef struct SlSchedulingPolicy SlSchedulingPolicy;
extern const SlSchedulingPolicy *const sl_policies[];

typedef enum { SL_ACCESS_TDMA, SL_ACCESS_FDMA, SL_ACCESS_SLNR } SlAccess;
typedef enum { SL_PAIRING_IN_ORDER, SL_PAIRING_GREEDY } SlPairing;

typedef struct {
  const SlSchedulingPolicy *policy;
  SlAccess access;
  SlPairing pairing;   /* under slnr */
  uint32_t max_users;  /* that share a slot under fdma or slnr */
  uint32_t group_prbs; /* the unit that fdma hands out */
  double window_ms;    /* over which proportional fair averages */
} SlSchedulerSettings;

#endif
