/* The stop-and-wait HARQ processes of one user, as the base station sees them. */
#ifndef SL_MAC_HARQ_H
#define SL_MAC_HARQ_H

#include <stdbool.h>

#include "mac/settings.h"

enum { SL_NO_PROCESS = -1 };

/* Starts as {0}, with every process idle. */
typedef struct {
  uint32_t transmissions[SL_MAX_HARQ_PROCESSES]; /* so far; 0 when idle */
  uint32_t due[SL_MAX_HARQ_PROCESSES];           /* those that wait to be sent again, the oldest first */
  uint32_t due_count;
} SlHarq;

/* The process that goes next: one that is due, or else an idle one, or else SL_NO_PROCESS. */
int32_t sl_harq_next(const SlHarq *harq, const SlHarqSettings *settings);

/* Sends the process that sl_harq_next gave. Returns the transmission's number, from 1. */
uint32_t sl_harq_send(SlHarq *harq, uint32_t process);

/* Whether a block ends with this feedback on this transmission, delivered or not. */
static inline bool sl_harq_is_final(const SlHarqSettings *settings, uint32_t transmission, bool ack) {
  return ack || transmission == settings->max_transmissions;
}

void sl_harq_feedback(SlHarq *harq, const SlHarqSettings *settings, uint32_t process, bool ack);

#endif
