/* The CSV files of a result folder, written as the results arrive. */
#ifndef SL_CAMPAIGN_OUTPUT_H
#define SL_CAMPAIGN_OUTPUT_H

#include "campaign/sink.h"

typedef struct SlOutput SlOutput;

/* Needs the folder's lock. The folder and scenario must outlive it. */
SlOutput *sl_output_new(const char *folder, const SlScenario *scenario, GError **error);

/* Unless they were published, leaves the folder's files as they were. */
void sl_output_free(SlOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlOutput, sl_output_free)

SlSink sl_output_sink(SlOutput *output);

/* Replaces the folder's tables, scenario.yaml and builds.txt, and removes the report that showed the old ones. */
bool sl_output_publish(SlOutput *output, const SlJournal *journal, GError **error);

/* The short table for a terminal. To be freed. */
char *sl_output_overview(const SlOutput *output);

#endif
