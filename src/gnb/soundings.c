#include "gnb/soundings.h"

void sl_soundings_forget(SlSoundings *soundings) {
  soundings->stored[0].read = soundings->stored[1].read = false;
}

void sl_soundings_clear(SlSoundings *soundings) {
  for (size_t i = 0; i < G_N_ELEMENTS(soundings->stored); i++) {
    sl_matrices_clear(&soundings->stored[i].h);
    sl_beams_clear(&soundings->stored[i].beams);
  }
}

static SlStoredSounding *store(SlSoundings *soundings, const SlSounding *sounding) {
  SlStoredSounding *pair = soundings->stored;
  for (size_t i = 0; i < 2; i++)
    if (pair[i].read && pair[i].slot == sounding->channel.slot)
      return &pair[i];
  /* Both of the slots that are asked for only rise, so the older is the one to go. */
  SlStoredSounding *stored = &pair[pair[0].read && (!pair[1].read || pair[1].slot < pair[0].slot)];
  stored->slot = sounding->channel.slot;
  stored->read = true;
  stored->decomposed = false;
  sl_measurement_read(&sounding->channel, &stored->h);
  return stored;
}

const SlMatrices *sl_sounded_channel(SlSoundings *soundings, const SlSounding *sounding) {
  return &store(soundings, sounding)->h;
}

const SlBeams *sl_sounded_beams(SlSoundings *soundings, const SlSounding *sounding, uint32_t modes, SlBuffer *scratch) {
  SlStoredSounding *stored = store(soundings, sounding);
  if (!stored->decomposed)
    sl_beams_find(&stored->h, modes, scratch, &stored->beams);
  stored->decomposed = true;
  return &stored->beams;
}
