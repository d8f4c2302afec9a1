/* What a report is to show. */
#ifndef SL_REPORT_REQUEST_H
#define SL_REPORT_REQUEST_H

#include "results/provenance.h"
#include "scenario/scenario.h"

enum { SL_MOST_TIME_SERIES = 24 };

/* A result folder. */
typedef struct {
  const char *folder;
  const char *label; /* which tells it from the others, if there are any */
  const SlScenario *scenario;
  const SlProvenance *provenance;
} SlSource;

/* Which time series to draw. {0} leaves all to the report. */
typedef struct {
  uint32_t point_count;
  uint32_t points[SL_MOST_TIME_SERIES]; /* counted from 1, and on through the sources */
  bool has_user;
  uint32_t user, drop;
} SlTimeChoice;

typedef struct {
  const SlSource *sources;
  uint32_t source_count;
  SlTimeChoice time;
} SlReportRequest;

#endif
