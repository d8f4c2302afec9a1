/* A folder's summary.csv, laid out along the scenario's schemes and axes for drawing. */
#ifndef SL_REPORT_REPORT_DATA_H
#define SL_REPORT_REPORT_DATA_H

#include "results/columns.h"
#include "results/provenance.h"
#include "scenario/scenario.h"

enum { SL_MOST_SCHEMES_DRAWN = 12 };

typedef struct {
  char *label;   /* safe to show, and marked if it is a bound */
  double number; /* NAN if it is none */
  uint32_t place;
  size_t rows, bound_rows;
} SlLevel;

/* The schemes, or one axis, with the values that have results. */
typedef struct {
  const char *key;
  char *name;       /* as "SRS period" */
  const char *unit; /* or NULL */
  GPtrArray *levels;
  GHashTable *levels_by_text;
} SlDimension;

typedef struct {
  size_t point;
  uint32_t users;
  bool network, timeseries;
  SlSummary summary;
  const SlLevel *level[]; /* in each dimension */
} SlSummaryRow;

typedef struct {
  const SlScenario *scenario;
  const SlProvenance *provenance;
  const char *folder;
  GPtrArray *rows; /* of SlSummaryRow, in the order of the points */
  uint32_t dimension_count;
  SlDimension dimensions[]; /* the schemes first */
} SlReportData;

SlReportData *sl_report_data_read(const SlScenario *scenario, const SlProvenance *provenance, const char *folder,
                                  GError **error);
void sl_report_data_free(SlReportData *data);

/* The two axes that vary inside one figure. 0 stands for none, since the schemes always do. */
typedef struct {
  uint32_t x, second;
} SlFreeAxes;

/* Whether two rows differ in the scheme and the free axes alone, and so belong in one figure. */
bool sl_report_data_agree(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *a, const SlSummaryRow *b);

/* A row for each combination of the other axes, from the rows that are `wanted`, or from all if that is NULL. */
GPtrArray *sl_report_data_slices(const SlReportData *data, SlFreeAxes axes, bool (*wanted)(const SlSummaryRow *row));

/* A row's values on those other axes, as "SNR 20 dB, Doppler 11 Hz". To be freed. */
char *sl_report_data_describe(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *row);
void sl_dimension_describe(const SlDimension *dimension, const SlLevel *level, GString *out);

/* At most `most` of the items, evenly spread, in a new array that does not own them. */
GPtrArray *sl_spread(const GPtrArray *items, guint most);

#endif
