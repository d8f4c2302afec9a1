/* The event queue, ordered by time, then kind, then order of arrival. */
#ifndef SL_SIM_EVENTS_H
#define SL_SIM_EVENTS_H

#include "mac/messages.h"

/* Events of one instant happen in this order, so that a slot sees all that has arrived by its start. */
typedef enum {
  SL_EVENT_END,
  SL_EVENT_WARM,
  SL_EVENT_PACKET,
  SL_EVENT_ACK,
  SL_EVENT_SRS,
  SL_EVENT_SOUNDING,
  SL_EVENT_CSI_RS,
  SL_EVENT_CSI_REPORT,
  SL_EVENT_SLOT,
} SlEventKind;

typedef struct {
  int64_t time_ns;
  SlEventKind kind;
  uint32_t user;
  union {
    int64_t slot; /* when an SRS or CSI-RS was due, or when an arriving sounding was sent */
    const SlCsiReport *report;
    SlAck ack;
  };
  uint64_t sequence; /* set by the queue */
} SlEvent;

typedef struct {
  GArray *heap;
  uint64_t added;
  int64_t slot_ns;
} SlEvents;

/* `events` is {0} or has been used before. */
void sl_events_start(SlEvents *events, int64_t slot_ns);
void sl_events_clear(SlEvents *events);

void sl_events_add(SlEvents *events, SlEvent event);

static inline void sl_events_add_at_slot(SlEvents *events, int64_t slot, SlEvent event) {
  event.time_ns = slot * events->slot_ns;
  sl_events_add(events, event);
}

static inline int64_t sl_events_slot(const SlEvents *events, const SlEvent *event) {
  return event->time_ns / events->slot_ns;
}

/* Removes the earliest. There must be one. */
SlEvent sl_events_next(SlEvents *events);

#endif
