#include "results/replay.h"

#include <math.h>

#include "channel/recording.h"
#include "sim/derived.h"

SlReplay sl_replay_of_user(const SlSettings *settings, uint32_t user) {
  const SlRecording *recording = settings->users[user].channel.model->recording;
  const uint32_t length = recording ? sl_recording_slots(recording) : 0;
  return (SlReplay){
      .length = length > 1 ? length : 0, .step = (double)sl_drop_slots(settings), .slots = settings->slots};
}

/* Users start at even distances along a recording, so each has to itself only the way to the next one on it. */
SlReplay sl_replay_of_all(const SlSettings *settings, uint32_t user) {
  SlReplay replay = sl_replay_of_user(settings, user);
  const SlUserSettings *users = settings->users;
  const uint32_t count = settings->user_count;
  uint32_t apart = 1;
  while (replay.length > 0 &&
         users[(user + apart) % count].channel.model->recording != users[user].channel.model->recording)
    apart++;
  replay.length = replay.length * apart / count;
  return replay;
}

/* The pairs of measurements of one slot, between the first drop and one that starts at `start`. */
static double overlap(const SlReplay *replay, double start) {
  const double rest = fmod(replay->slots, replay->length);
  const double laps = round((replay->slots - rest) / replay->length);
  return laps * (replay->slots + rest) + fmax(rest - start, 0) + fmax(rest - (replay->length - start), 0);
}

void sl_replay_add_drop(SlReplay *replay) {
  if (replay->length == 0)
    return;
  if (replay->drops++ > 0)
    replay->met += overlap(replay, replay->start);
  replay->pairs += overlap(replay, 0) + 2 * replay->met;
  replay->start = fmod(replay->start + replay->step, replay->length);
}

double sl_replay_factor(const SlReplay *replay) {
  return replay->drops > 0 ? replay->pairs / (replay->drops * replay->slots) : 1;
}
