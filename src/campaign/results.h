/* The CSV files of a result folder, written as the results arrive. */
#ifndef SL_CAMPAIGN_RESULTS_H
#define SL_CAMPAIGN_RESULTS_H

#include "campaign/sink.h"

typedef struct SlResults SlResults;

/* Needs the folder's lock. The folder and scenario must outlive it. */
SlResults *sl_results_new(const char *folder, const SlScenario *scenario, GError **error);

/* Unless they were published, leaves the folder's files as they were. */
void sl_results_free(SlResults *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlResults, sl_results_free)

SlSink sl_results_sink(SlResults *results);

/* Replaces the folder's tables and scenario.yaml. */
bool sl_results_publish(SlResults *results, GError **error);

/* The short table for a terminal. To be freed. */
char *sl_results_overview(const SlResults *results);

#endif
