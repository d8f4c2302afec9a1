/* From the units that people think in to those that the simulation takes. Each is an SlConversion. */
#ifndef SL_SCENARIO_CONVERSIONS_H
#define SL_SCENARIO_CONVERSIONS_H

#include "scenario/keys.h"

bool sl_convert_frequency(SlKeyValues *values, GError **error);

/* These two go by the carrier's frequency, which must come first. */
bool sl_convert_bandwidth(SlKeyValues *values, GError **error);
bool sl_convert_speed(SlKeyValues *values, GError **error);

bool sl_convert_correlation(SlKeyValues *values, GError **error);
bool sl_convert_srs_period(SlKeyValues *values, GError **error);
bool sl_convert_cqi_period(SlKeyValues *values, GError **error);

#endif
