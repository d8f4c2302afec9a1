/* The points that a search for the SNR found, as a result folder has them. */
#ifndef SL_RESULTS_FOUND_POINTS_H
#define SL_RESULTS_FOUND_POINTS_H

#include "scenario/scenario.h"

/* For a scenario that searches the SNR: the same with the points of the folder's summary.csv. A curve that has no row
 * keeps the point that stands for it. */
SlScenario *sl_scenario_with_found_points(const SlScenario *scenario, const char *folder);

#endif
