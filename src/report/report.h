/* The figures and the page of a result folder. */
#ifndef SL_REPORT_REPORT_H
#define SL_REPORT_REPORT_H

#include "results/manifest.h"
#include "results/provenance.h"
#include "scenario/scenario.h"

/* Reads the folder's finished CSV files, and writes report.html and figures/ beside them. A gnuplot that is missing or
 * fails is no error, and nor is a user's file in the place of a figure: each adds a message to `warnings`, which frees
 * them. */
bool sl_report_write(const SlScenario *scenario, const SlProvenance *provenance, SlManifest *manifest,
                     GPtrArray *warnings, GError **error);

#endif
