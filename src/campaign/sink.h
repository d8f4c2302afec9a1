/* Where the results of a campaign go. */
#ifndef SL_CAMPAIGN_SINK_H
#define SL_CAMPAIGN_SINK_H

#include "campaign/schedule.h"

/* Called on the thread that runs the campaign, in the order of points, drops and transmissions, whoever simulated them.
 * Drops past a stop rule never arrive. Any function may be NULL; one that returns false must set the error, and ends
 * the campaign. Every `point` stays the same pointer until its `end_point`. */
typedef struct {
  /* Only for points with output.timeseries, before their drop. */
  bool (*transmission)(void *context, const SlPoint *point, const SlTransmission *transmission, GError **error);
  bool (*drop)(void *context, const SlPoint *point, uint32_t drop, const SlTally *tallies, GError **error);
  /* For each point that has a drop. After an interruption, it may have fewer than it asked for. */
  bool (*end_point)(void *context, const SlPoint *point, const SlAccumulator *accumulator, GError **error);
  void *context;
} SlSink;

/* `tallies` is working memory. */
bool sl_sink_deliver(const SlSink *sink, const SlDelivery *delivery, SlBuffer *tallies, GError **error);

#endif
