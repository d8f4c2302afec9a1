/* A folder's summary.csv, laid out along the scenario's schemes and axes for drawing. */
#ifndef SL_REPORT_FINDINGS_H
#define SL_REPORT_FINDINGS_H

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
} SlFinding;

typedef struct {
  const SlScenario *scenario;
  const SlProvenance *provenance;
  const char *folder;
  GPtrArray *rows; /* of SlFinding, in the order of the points */
  uint32_t dimension_count;
  SlDimension dimensions[]; /* the schemes first */
} SlFindings;

SlFindings *sl_findings_read(const SlScenario *scenario, const SlProvenance *provenance, const char *folder,
                             GError **error);
void sl_findings_free(SlFindings *findings);

/* The two axes that vary inside one figure. 0 stands for none, since the schemes always do. */
typedef struct {
  uint32_t x, second;
} SlFreeAxes;

/* Whether two rows differ in the scheme and the free axes alone, and so belong in one figure. */
bool sl_findings_agree(const SlFindings *findings, SlFreeAxes axes, const SlFinding *a, const SlFinding *b);

/* A row for each combination of the other axes, from the rows that are `wanted`, or from all if that is NULL. */
GPtrArray *sl_findings_slices(const SlFindings *findings, SlFreeAxes axes, bool (*wanted)(const SlFinding *row));

/* A row's values on those other axes, as "SNR 20 dB, Doppler 11 Hz". To be freed. */
char *sl_findings_describe(const SlFindings *findings, SlFreeAxes axes, const SlFinding *row);
void sl_dimension_describe(const SlDimension *dimension, const SlLevel *level, GString *out);

/* At most `most` of the items, evenly spread, in a new array that does not own them. */
GPtrArray *sl_spread(const GPtrArray *items, guint most);

#endif
