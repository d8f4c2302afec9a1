/* The figures and the page of a result folder, or of several laid over each other. */
#ifndef SL_REPORT_REPORT_H
#define SL_REPORT_REPORT_H

#include "report/request.h"
#include "results/manifest.h"

/* Reads the sources' finished CSV files, and writes report.html and figures/ in the manifest's folder, which is made if
 * need be. A gnuplot that is missing or fails is no error, and nor is a user's file in the place of a figure: each adds
 * a message to `warnings`, which frees them. */
bool sl_report_write_request(const SlReportRequest *request, SlManifest *manifest, GPtrArray *warnings, GError **error);

/* The same for the manifest's own folder, with the default time series. */
bool sl_report_write(const SlScenario *scenario, const SlProvenance *provenance, SlManifest *manifest,
                     GPtrArray *warnings, GError **error);

#endif
