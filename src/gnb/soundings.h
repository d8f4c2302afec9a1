/* What the base station takes one user's channel to be, going by their soundings, and the beams that it finds there. */
#ifndef SL_GNB_SOUNDINGS_H
#define SL_GNB_SOUNDINGS_H

#include "gnb/channel_prediction.h"
#include "precoding/beams.h"

/* The channel of a slot, as it looks from a sounding: the sounding itself, unless predicting pays. */
typedef struct {
  const SlSounding *sounding;
  int64_t slot;
} SlOutlook;

typedef struct {
  int64_t sounding_slot, slot;
  uint64_t last_use; /* 0 if it is empty */
  bool decomposed;
  SlMatrices h;
  SlBeams beams;
} SlStoredOutlook;

/* Starts as {0}, but for the predictor. */
typedef struct {
  SlSounding latest;
  SlChannelPredictor *predictor; /* NULL if the latest sounding is held */
  SlStoredOutlook stored[3];     /* the one to send by, the one to judge the report by, and one for the trend between */
  uint64_t uses;
} SlSoundings;

void sl_soundings_forget(SlSoundings *soundings);
void sl_soundings_clear(SlSoundings *soundings);

const SlMatrices *sl_sounded_channel(SlSoundings *soundings, SlOutlook outlook);
const SlBeams *sl_sounded_beams(SlSoundings *soundings, SlOutlook outlook, uint32_t modes, SlBuffer *scratch);

#endif
