/* The soundings that the base station keeps of one user, and the beams that it finds in them. */
#ifndef SL_GNB_SOUNDINGS_H
#define SL_GNB_SOUNDINGS_H

#include "mac/messages.h"
#include "precoding/beams.h"

typedef struct {
  int64_t slot;
  bool read, decomposed;
  SlMatrices h;
  SlBeams beams;
} SlStoredSounding;

/* Starts as {0}. */
typedef struct {
  SlSounding latest;
  SlStoredSounding stored[2]; /* the latest, and the one that the latest CSI report goes by */
} SlSoundings;

void sl_soundings_forget(SlSoundings *soundings);
void sl_soundings_clear(SlSoundings *soundings);

/* Of one of those two. */
const SlMatrices *sl_sounded_channel(SlSoundings *soundings, const SlSounding *sounding);
const SlBeams *sl_sounded_beams(SlSoundings *soundings, const SlSounding *sounding, uint32_t modes, SlBuffer *scratch);

#endif
