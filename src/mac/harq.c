#include "mac/harq.h"

#include <glib.h>
#include <string.h>

int32_t sl_harq_next(const SlHarq *harq, const SlHarqSettings *settings) {
  if (harq->due_count > 0)
    return (int32_t)harq->due[0];
  for (uint32_t process = 0; process < settings->processes; process++)
    if (harq->transmissions[process] == 0)
      return (int32_t)process;
  return SL_NO_PROCESS;
}

uint32_t sl_harq_send(SlHarq *harq, uint32_t process) {
  if (harq->transmissions[process] > 0) {
    g_assert(harq->due_count > 0 && harq->due[0] == process);
    memmove(harq->due, harq->due + 1, --harq->due_count * sizeof *harq->due);
  }
  return ++harq->transmissions[process];
}

void sl_harq_feedback(SlHarq *harq, const SlHarqSettings *settings, uint32_t process, bool ack) {
  if (sl_harq_is_final(settings, harq->transmissions[process], ack))
    harq->transmissions[process] = 0;
  else
    harq->due[harq->due_count++] = process;
}
