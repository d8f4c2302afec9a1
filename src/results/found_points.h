/* The points that a search for the SNR found, as a result folder has them. */
#ifndef SL_RESULTS_FOUND_POINTS_H
#define SL_RESULTS_FOUND_POINTS_H

#include "scenario/scenario.h"

/* The scenario, which if it searches the SNR gets the points of the folder's summary.csv. A curve that has no row
 * keeps the point that stands for it. To be freed. */
SlScenario *sl_scenario_with_found_points(const SlScenario *scenario, const char *folder);

#endif
