#include "gnb/soundings.h"

#include <math.h>

/* In place of a slot, for a sounding that stands for them all. */
#define HELD INT64_MIN

void sl_soundings_forget(SlSoundings *soundings) {
  for (size_t i = 0; i < G_N_ELEMENTS(soundings->stored); i++)
    soundings->stored[i].last_use = 0;
  if (soundings->predictor)
    sl_channel_predictor_restart(soundings->predictor);
}

void sl_soundings_clear(SlSoundings *soundings) {
  for (size_t i = 0; i < G_N_ELEMENTS(soundings->stored); i++) {
    sl_matrices_clear(&soundings->stored[i].h);
    sl_beams_clear(&soundings->stored[i].beams);
  }
  g_clear_pointer(&soundings->predictor, sl_channel_predictor_free);
}

/* A prediction shrinks with its doubt, but the channel does not, and the precoder is designed for the channel. */
static void look(SlSoundings *soundings, const SlSounding *sounding, int64_t slot, SlMatrices *h) {
  const double least_share = 1e-6;
  const double share = slot == HELD ? 0 : sl_predict_channel(soundings->predictor, sounding, slot, h);
  if (share > least_share)
    sl_matrices_scale(h, (float)(1 / sqrt(share)));
  else
    sl_measurement_read(&sounding->channel, h);
}

static SlStoredOutlook *store(SlSoundings *soundings, SlOutlook outlook) {
  const int64_t sounding_slot = outlook.sounding->channel.slot;
  const bool predicts = soundings->predictor && sl_channel_predictor_learn(soundings->predictor, &soundings->latest);
  const int64_t slot = predicts ? outlook.slot : HELD;
  SlStoredOutlook *const end = soundings->stored + G_N_ELEMENTS(soundings->stored) - !soundings->predictor;
  SlStoredOutlook *oldest = soundings->stored;
  for (SlStoredOutlook *stored = soundings->stored; stored < end; stored++) {
    if (stored->last_use > 0 && stored->sounding_slot == sounding_slot && stored->slot == slot) {
      stored->last_use = ++soundings->uses;
      return stored;
    }
    oldest = stored->last_use < oldest->last_use ? stored : oldest;
  }
  *oldest = (SlStoredOutlook){sounding_slot, slot, ++soundings->uses, false, oldest->h, oldest->beams};
  look(soundings, outlook.sounding, slot, &oldest->h);
  return oldest;
}

const SlMatrices *sl_sounded_channel(SlSoundings *soundings, SlOutlook outlook) {
  return &store(soundings, outlook)->h;
}

const SlBeams *sl_sounded_beams(SlSoundings *soundings, SlOutlook outlook, uint32_t modes, SlBuffer *scratch) {
  SlStoredOutlook *stored = store(soundings, outlook);
  if (!stored->decomposed)
    sl_beams_find(&stored->h, modes, scratch, &stored->beams);
  stored->decomposed = true;
  return &stored->beams;
}
