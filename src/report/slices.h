/* Cutting the rows of a sweep into what one figure can show. */
#ifndef SL_REPORT_SLICES_H
#define SL_REPORT_SLICES_H

#include "report/report_data.h"

/* The axes that vary inside one figure. 0 stands for none, since the schemes always do. */
typedef struct {
  uint32_t x;
  uint32_t panels;
  uint32_t along; /* the SNR, where each sample stands for a whole curve */
} SlFreeAxes;

/* Whether two rows differ in the scheme and the free axes alone, and so belong in one figure. */
bool sl_rows_agree(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *a, const SlSummaryRow *b);

/* A row for each combination of the other axes, from the rows that are `wanted`, or from all if that is NULL. */
GPtrArray *sl_slices(const SlReportData *data, SlFreeAxes axes, bool (*wanted)(const SlSummaryRow *row));

/* The rows that agree with `slice`, for the schemes that are drawn. */
GPtrArray *sl_slice_rows(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice);

/* A row's values on the other axes, as "SNR 20 dB, Doppler 11 Hz". To be freed. */
char *sl_slice_describe(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *row);

/* At most `most` of the items, evenly spread, in a new array that does not own them. */
GPtrArray *sl_spread(const GPtrArray *items, guint most);

/* Whether the study is of BLER against SNR at a fixed MCS. */
bool sl_is_waterfall(const SlReportData *data);

#endif
