/* The CSV files of a result folder, written as the results arrive. */
#ifndef SL_CAMPAIGN_OUTPUT_H
#define SL_CAMPAIGN_OUTPUT_H

#include "campaign/folder.h"
#include "campaign/sink.h"

typedef struct SlOutput SlOutput;

/* The folder must outlive it. */
SlOutput *sl_output_new(const SlFolder *folder, GError **error);

/* Unless they were published, leaves the folder's files as they were. */
void sl_output_free(SlOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlOutput, sl_output_free)

SlSink sl_output_sink(SlOutput *output);

/* Whether the folder's tables hold results that these lack, so that an interrupted run had better leave them. */
bool sl_output_is_shorter(const SlOutput *output);

/* Replaces the folder's tables, scenario.yaml and builds.txt, and removes the report that showed the old ones. */
bool sl_output_publish(SlOutput *output, GError **error);

/* Once it is published: the short tables for a terminal, and the lines of results/caveats.h. To be freed. */
char *sl_output_overview(const SlOutput *output);
char **sl_output_caveats(const SlOutput *output);

#endif
