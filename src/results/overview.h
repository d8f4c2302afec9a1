/* What needs all of a run's points: the rows of thresholds.csv, and the short table for the terminal. */
#ifndef SL_RESULTS_OVERVIEW_H
#define SL_RESULTS_OVERVIEW_H

#include "results/columns.h"
#include "scenario/scenario.h"

/* Keeps a few numbers per point. */
typedef struct SlOverview SlOverview;

/* The scenario must outlive it. */
SlOverview *sl_overview_new(const SlScenario *scenario);
void sl_overview_free(SlOverview *overview);

/* In the order of the points. Those that were not run may be left out. */
void sl_overview_add(SlOverview *overview, const SlPoint *point, const SlSummary *summary);

/* The rows under the header of SL_TABLE_THRESHOLDS. */
void sl_overview_append_thresholds(const SlOverview *overview, GString *out);

/* Aligned text, with a line that counts the points that a long table leaves out. */
void sl_overview_append_table(const SlOverview *overview, GString *out);

#endif
