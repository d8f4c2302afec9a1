/* Signs in a run's own figures that they are biased, or miss what the study was after. */
#ifndef SL_RESULTS_CAVEATS_H
#define SL_RESULTS_CAVEATS_H

#include "results/comparison.h"

typedef struct SlCaveats SlCaveats;

/* The scenario must outlive it. */
SlCaveats *sl_caveats_new(const SlScenario *scenario);
void sl_caveats_free(SlCaveats *caveats);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlCaveats, sl_caveats_free)

/* In the order of the points. */
void sl_caveats_add(SlCaveats *caveats, const SlPoint *point, const SlSummary *summary);

/* One row, or an array of them. */
void sl_caveats_add_gain(SlCaveats *caveats, const SlGainRow *row);
void sl_caveats_add_gains(SlCaveats *caveats, const GArray *gains);

/* A line for each kind, with its worst case and the remedy. To be freed with g_strfreev. */
char **sl_caveats_lines(const SlCaveats *caveats);

#endif
