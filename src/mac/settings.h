/* Settings of HARQ and of the traffic. */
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

typedef enum { SL_TRAFFIC_FULL_BUFFER, SL_TRAFFIC_CBR, SL_TRAFFIC_FTP } SlTrafficModel;

typedef struct {
  SlTrafficModel model;
  double rate_mbps;
  uint32_t packet_bytes; /* under ftp, a packet is a file */
  uint32_t queue_packets;
} SlTrafficSettings;

#endif
