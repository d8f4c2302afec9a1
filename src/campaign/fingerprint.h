/* A few bytes by which processes see that they have loaded the same scenario and files. */
#ifndef SL_CAMPAIGN_FINGERPRINT_H
#define SL_CAMPAIGN_FINGERPRINT_H

#include "scenario/scenario.h"

typedef struct {
  uint32_t text;       /* of the resolved scenario, which holds the rows of tables and profiles; never 0 */
  uint32_t recordings; /* of their contents, since the text has only their paths */
} SlFingerprint;

SlFingerprint sl_fingerprint(const SlScenario *scenario);

/* As "/data/a.npy or /data/b.npy", and empty if there are none. To be freed. */
char *sl_recording_paths(const SlScenario *scenario);

#endif
