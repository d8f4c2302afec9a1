#include "abstract/verdicts.h"

#include <string.h>

static bool make_verdict(const SlFlatChannel *channel, bool passed, SlVerdict *verdict) {
  const uint32_t count = channel->versions * channel->layers;
  if (count > SL_KEPT_SINRS)
    return false;
  *verdict = (SlVerdict){.versions = (uint8_t)channel->versions, .layers = (uint8_t)channel->layers, .passed = passed};
  memcpy(verdict->sinrs, channel->sinrs, count * sizeof *channel->sinrs);
  return true;
}

static bool settles(const SlVerdict *verdict, const SlVerdict *other) {
  const float *low = verdict->passed ? verdict->sinrs : other->sinrs;
  const float *high = verdict->passed ? other->sinrs : verdict->sinrs;
  int32_t exceptions = (verdict->versions != other->versions) + (verdict->layers != other->layers);
  for (uint32_t i = 0; i < SL_KEPT_SINRS; i++)
    exceptions += low[i] > high[i];
  return exceptions == 0;
}

bool sl_verdicts_recall(const SlVerdicts *verdicts, const SlFlatChannel *channel, bool *passed) {
  SlVerdict asked;
  if (!make_verdict(channel, false, &asked))
    return false;
  for (uint32_t i = verdicts->count; i-- > 0;) {
    if (settles(&verdicts->kept[i], &asked)) {
      *passed = verdicts->kept[i].passed;
      return true;
    }
  }
  return false;
}

void sl_verdicts_keep(SlVerdicts *verdicts, const SlFlatChannel *channel, bool passed) {
  SlVerdict latest;
  if (!make_verdict(channel, passed, &latest))
    return;
  uint32_t count = 0;
  for (uint32_t i = verdicts->count == SL_KEPT_VERDICTS; i < verdicts->count; i++)
    if (!settles(&latest, &verdicts->kept[i]))
      verdicts->kept[count++] = verdicts->kept[i];
  verdicts->kept[count] = latest;
  verdicts->count = count + 1;
}
