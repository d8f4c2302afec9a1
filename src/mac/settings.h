/* Settings of HARQ, link adaptation, the scheduler and the traffic. */
#ifndef SL_MAC_SETTINGS_H
#define SL_MAC_SETTINGS_H

#include <stdint.h>

#include "base/limits.h"

enum { SL_MAX_HARQ_PROCESSES = 32 };

typedef enum { SL_COMBINING_CHASE, SL_COMBINING_INCREMENTAL } SlCombining;

typedef struct {
  uint32_t processes, max_transmissions;
  uint32_t feedback_slots; /* a process sent in slot n is free again in slot n + feedback_slots; at least 1 */
  SlCombining combining;
} SlHarqSettings;

typedef struct {
  double target_bler;
  double step_db; /* 0 turns the outer loop off */
} SlOllaSettings;

/* A row of sl_policies, which ends with NULL. Its first member is its name, a const char *. */
typedef struct SlSchedulingPolicy SlSchedulingPolicy;
extern const SlSchedulingPolicy *const sl_policies[];

typedef enum { SL_ACCESS_TDMA, SL_ACCESS_FDMA, SL_ACCESS_SLNR } SlAccess;

typedef struct {
  const SlSchedulingPolicy *policy;
  SlAccess access;
  uint32_t max_users;  /* that share a slot under fdma or slnr */
  uint32_t group_prbs; /* the unit that fdma hands out */
  double window_ms;    /* over which proportional fair averages */
} SlSchedulerSettings;

typedef enum { SL_TRAFFIC_FULL_BUFFER, SL_TRAFFIC_CBR, SL_TRAFFIC_FTP } SlTrafficModel;

typedef struct {
  SlTrafficModel model;
  double rate_mbps;
  uint32_t packet_bytes; /* under ftp, a packet is a file */
  uint32_t queue_packets;
} SlTrafficSettings;

#endif
