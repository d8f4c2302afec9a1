#include "sim/events.h"

void sl_events_start(SlEvents *events, int64_t slot_ns) {
  GArray *heap = events->heap ? events->heap : g_array_new(FALSE, FALSE, sizeof(SlEvent));
  *events = (SlEvents){.heap = g_array_set_size(heap, 0), .slot_ns = slot_ns};
}

void sl_events_clear(SlEvents *events) {
  g_clear_pointer(&events->heap, g_array_unref);
}

static bool precedes(const SlEvent *a, const SlEvent *b) {
  if (a->time_ns != b->time_ns)
    return a->time_ns < b->time_ns;
  return a->kind != b->kind ? a->kind < b->kind : a->sequence < b->sequence;
}

void sl_events_add(SlEvents *events, SlEvent event) {
  event.sequence = events->added++;
  guint hole = events->heap->len;
  SlEvent *heap = &g_array_index(g_array_set_size(events->heap, hole + 1), SlEvent, 0);
  for (; hole > 0 && precedes(&event, &heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
    heap[hole] = heap[(hole - 1) / 2];
  heap[hole] = event;
}

SlEvent sl_events_next(SlEvents *events) {
  g_assert(events->heap->len > 0);
  SlEvent *heap = &g_array_index(events->heap, SlEvent, 0);
  const SlEvent next = heap[0];
  const guint last = events->heap->len - 1;
  guint hole = 0;
  for (guint child = 1; child < last; hole = child, child = 2 * hole + 1) {
    child += child + 1 < last && precedes(&heap[child + 1], &heap[child]);
    if (!precedes(&heap[child], &heap[last]))
      break;
    heap[hole] = heap[child];
  }
  heap[hole] = heap[last];
  g_array_set_size(events->heap, last);
  return next;
}
