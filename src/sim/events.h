/* The event queue, ordered by time, then kind, then order of arrival. */
#ifndef SL_SIM_EVENTS_H
#define SL_SIM_EVENTS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Events of one instant happen in this order, so that a slot sees all that has arrived by its start. */
typedef enum {
  SL_EVENT_END,
  SL_EVENT_WARM,
  SL_EVENT_PACKET,
  SL_EVENT_FEEDBACK,
  SL_EVENT_SOUNDING,
  SL_EVENT_SOUNDING_ARRIVAL,
  SL_EVENT_MEASUREMENT,
  SL_EVENT_REPORT_ARRIVAL,
  SL_EVENT_SLOT,
} SlEventKind;

typedef struct {
  int64_t time_ns;
  SlEventKind kind;
  uint32_t user;
  int64_t slot; /* when a sounding or measurement was due, or when an arriving sounding was taken */
  uint32_t process;
  bool ack;
  uint64_t sequence; /* set by the queue */
} SlEvent;

typedef struct {
  GArray *heap;
  uint64_t added;
} SlEvents;

/* `events` is {0} or has been used before. */
void sl_events_start(SlEvents *events);
void sl_events_clear(SlEvents *events);

void sl_events_add(SlEvents *events, SlEvent event);

/* Removes the earliest. There must be one. */
SlEvent sl_events_next(SlEvents *events);

#endif
