/* The figures and the page of a result folder. */
#ifndef SL_REPORT_REPORT_H
#define SL_REPORT_REPORT_H

#include "report/provenance.h"
#include "scenario/scenario.h"

/* Reads the folder's finished CSV files, and writes report.html and figures/ beside them. A gnuplot that is missing or
 * fails is no error: `notice` is then a message for the user, to be freed, and otherwise NULL. */
bool sl_report_write(const SlScenario *scenario, const SlProvenance *provenance, const char *folder, char **notice,
                     GError **error);

#endif
