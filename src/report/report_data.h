/* The summary.csv of one or several folders, laid out along their schemes and axes for drawing. */
#ifndef SL_REPORT_REPORT_DATA_H
#define SL_REPORT_REPORT_DATA_H

#include "report/dimension.h"
#include "report/request.h"
#include "results/columns.h"
#include "results/csv_file.h"

/* What gains.csv says of a point, and what thresholds.csv says of the curve that a point starts. */
typedef enum {
  SL_MEASURE_NONE,
  SL_MEASURE_PAIRED_DROPS,
  SL_MEASURE_THROUGHPUT_GAIN,
  SL_MEASURE_SNR_GAIN,
  SL_MEASURE_EDGE_GAIN,
  SL_MEASURE_PERCEIVED_GAIN,
  SL_MEASURE_THRESHOLD,
  SL_MEASURE_THRESHOLD_GAIN,
  SL_MEASURES,
} SlMeasure;

typedef struct {
  const SlSource *source;
  size_t point;  /* in its source */
  size_t number; /* for the reader: from 1, and on through the sources */
  uint32_t users;
  bool network, timeseries;
  bool fixed_mcs, full_buffer; /* for every user */
  double bler_target;          /* NAN unless an outer loop steers every user */
  SlSummary summary;
  SlEstimate measures[SL_MEASURES];
  const SlLevel *level[]; /* in each dimension */
} SlSummaryRow;

typedef struct {
  const SlSource *sources;
  uint32_t source_count;
  GPtrArray *rows; /* of SlSummaryRow, in the order of the sources and their points */
  uint32_t snr;    /* the dimension of the SNR, or 0 */
  uint32_t dimension_count;
  SlDimension dimensions[]; /* first the schemes, of which each source has its own */
} SlReportData;

/* Refuses sources that sweep different keys. */
SlReportData *sl_report_data_read(const SlSource *sources, uint32_t count, GError **error);
void sl_report_data_free(SlReportData *data);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlReportData, sl_report_data_free)

/* NULL if the source has no such table. A file of that name is then the user's. */
SlCsvFile *sl_source_open(const SlSource *source, SlTable table);

/* A row of thresholds.csv is a whole curve, and so has no SNR. */
static inline bool sl_table_has_dimension(const SlReportData *data, SlTable table, uint32_t dimension) {
  return dimension == 0 || table != SL_TABLE_THRESHOLDS || dimension != data->snr;
}

/* The level of the table's current row. NULL if no point has it, and for the SNR in thresholds.csv. */
const SlLevel *sl_report_data_level(const SlReportData *data, const SlSource *source, const SlCsvFile *csv,
                                    SlTable table, uint32_t dimension);

/* Reads the lines of a table that belong to one row after another, in their order. Starts as {.table = ...}. */
typedef struct {
  SlTable table;
  const SlSource *source;
  SlCsvFile *csv;
  SlPoint *point;
} SlRowReader;

/* Both return whether `csv` is then at a line of the row. */
bool sl_row_reader_seek(SlRowReader *reader, const SlSummaryRow *row);
bool sl_row_reader_next(SlRowReader *reader);
void sl_row_reader_clear(SlRowReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlRowReader, sl_row_reader_clear)

#endif
