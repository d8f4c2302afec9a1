/* The stretches of timeseries.csv that a report shows: which points, and which slots and user of theirs. */
#ifndef SL_REPORT_TRACES_H
#define SL_REPORT_TRACES_H

#include "report/report_data.h"

typedef struct {
  uint32_t slot;
  double user, mcs, layers, delivered_bits, olla_offset_db, csi_age_slots;
  bool first, ack;
  double sinr_db[SL_MAX_LAYERS];
} SlTraceSample;

typedef struct {
  const SlSummaryRow *row;
  uint32_t first_slot, slots, srs_period_slots;
  double slot_ms;
  GArray *samples; /* of SlTraceSample: the transmissions to every user */
} SlTrace;

typedef struct {
  GPtrArray *all;   /* of SlTrace, in the order of the rows */
  guint candidates; /* the points that have a time series */
  uint32_t user;
} SlTraces;

/* Refuses a choice that the folders do not hold. */
SlTraces *sl_traces_read(const SlReportData *data, const SlTimeChoice *choice, GError **error);
void sl_traces_free(SlTraces *traces);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlTraces, sl_traces_free)

/* Whether the user has a transmission in it. */
bool sl_trace_serves(const SlTrace *trace, uint32_t user);

#endif
