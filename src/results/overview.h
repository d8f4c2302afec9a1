/* The short tables that a run prints: its points, and then the gains and the thresholds. */
#ifndef SL_RESULTS_OVERVIEW_H
#define SL_RESULTS_OVERVIEW_H

#include "results/comparison.h"

typedef struct SlOverview SlOverview;

/* The scenario must outlive it. */
SlOverview *sl_overview_new(const SlScenario *scenario);
void sl_overview_free(SlOverview *overview);

void sl_overview_add(SlOverview *overview, const SlPoint *point, const SlSummary *summary);

/* Aligned text, with a line that counts the rows that a long table leaves out. The rows are from the comparison. */
void sl_overview_append(const SlOverview *overview, const GArray *gains, const GArray *thresholds, GString *out);

#endif
