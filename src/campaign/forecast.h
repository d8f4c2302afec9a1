/* What a run would take, from a few slots of some of its points. It writes no file. */
#ifndef SL_CAMPAIGN_FORECAST_H
#define SL_CAMPAIGN_FORECAST_H

#include "scenario/scenario.h"

typedef struct {
  double points;
  double drops[2], slots[2]; /* the fewest and the most that the stop rules allow; slots include the warm-up */
  double processor_s[2];     /* for those */
  double peak_bytes;         /* of this process, after the largest point */
  size_t sampled_points;
} SlForecast;

/* Takes a few seconds. A search of the SNR is taken to give a typical number of points. */
SlForecast sl_forecast(const SlScenario *scenario);

#endif
