#include "sim/reference_signals.h"

#include <string.h>

/* What a user's measurements are filled in from. */
typedef struct {
  const SlRadioLink *link;
  SlSounding sounding; /* the latest to arrive */
  SlMatrices *room;
} Source;

struct SlReferenceSignals {
  SlMatrices room;
  uint32_t users;
  Source sources[];
};

SlReferenceSignals *sl_reference_signals_new(const SlRadioLink *links, uint32_t users) {
  SlReferenceSignals *signals = g_malloc0(sizeof *signals + users * sizeof(Source));
  signals->users = users;
  for (uint32_t user = 0; user < users; user++)
    signals->sources[user] = (Source){.link = &links[user],
                                      .sounding.noise = sl_from_db(-links->settings->srs_snr_db) /
                                                        links[user].propagation->resolution.samples,
                                      .room = &signals->room};
  return signals;
}

void sl_reference_signals_free(SlReferenceSignals *signals) {
  sl_matrices_clear(&signals->room);
  g_free(signals);
}

void sl_reference_signals_restart(SlReferenceSignals *signals) {
  for (uint32_t user = 0; user < signals->users; user++)
    signals->sources[user].sounding.stored = 0;
}

static double middle_s(const SlRadioLink *link, int64_t slot) {
  return sl_carrier_time_s(&link->settings->carrier, slot, 0.5);
}

static void fill_sounding(void *context, int64_t slot, SlMatrices *h) {
  const Source *source = context;
  g_assert(slot <= source->sounding.channel.slot); /* or the base station would be peeking */
  const SlRadioLink *link = source->link;
  const SlPropagation *propagation = link->propagation;
  const uint32_t rx = link->user->rx_antennas;
  const uint32_t count = propagation->resolution.precoders;
  const float scale = 1 / sqrtf((float)propagation->resolution.samples);
  const float noise = (float)sl_from_db(-link->settings->srs_snr_db);
  SlRandom random = sl_random_stream(link->key, SL_RANDOM_SRS_NOISE, slot);
  SlMatrices *sample = propagation->resolution.samples == 1 ? h : source->room;
  sl_matrices_shape(h, propagation->resolution.samples * rx, link->settings->tx_antennas, count);
  for (uint32_t i = 0; i < propagation->resolution.samples; i++) {
    sl_fading_response(link->fading, middle_s(link, slot), propagation->sounded, i * count, count, sample);
    for (uint32_t entry = 0; entry < rx * h->cols; entry++) {
      float *re = sl_matrices_re(sample, entry / h->cols, entry % h->cols);
      if (noise > 0)
        sl_random_add_noise(&random, noise, re, re + sample->stride, count);
      float *stacked = sl_matrices_re(h, i * rx + entry / h->cols, entry % h->cols);
      for (size_t j = 0; j < 2 * h->stride && sample != h; j++)
        stacked[j] = scale * re[j];
    }
  }
}

const SlSounding *sl_sounding_arrives(SlReferenceSignals *signals, uint32_t user, int64_t slot) {
  Source *source = &signals->sources[user];
  const SlRadioLink *link = source->link;
  SlSounding *sounding = &source->sounding;
  sounding->user = user;
  sounding->delay_slots = link->settings->srs.delay_slots;
  sounding->channel = (SlMeasurement){slot, sl_radio_link_snr(link, slot), fill_sounding, source};
  sounding->stored = MIN(sounding->stored + 1, SL_STORED_SOUNDINGS);
  memmove(sounding->slots + 1, sounding->slots, sizeof sounding->slots - sizeof *sounding->slots);
  sounding->slots[0] = slot;
  return sounding;
}

static SlChannelView coarse_view(const SlRadioLink *link, int64_t slot) {
  const SlSampling *coarse = &link->propagation->coarse;
  return (SlChannelView){coarse->tones, &coarse->band, middle_s(link, slot)};
}

static void fill_csi_rs(void *context, int64_t slot, SlMatrices *h) {
  const SlRadioLink *link = ((const Source *)context)->link;
  const SlChannelView view = coarse_view(link, slot);
  sl_channel_view_response(&view, link->fading, NULL, h);
}

SlCsiRs sl_csi_rs(SlReferenceSignals *signals, SlInterference *interference, uint32_t user, int64_t slot) {
  Source *source = &signals->sources[user];
  const SlChannelView view = coarse_view(source->link, slot);
  const SlInterferedNoise noise = sl_interference_at(interference, source->link, &view);
  return (SlCsiRs){.channel = {slot, sl_radio_link_snr(source->link, slot), fill_csi_rs, source},
                   .band = view.band,
                   .noise_rise = noise.rise - noise.distortion,
                   .covariance = noise.rise > 1 ? noise.covariance : NULL,
                   .sounding = source->sounding,
                   .noise = sl_random_stream(source->link->key, SL_RANDOM_CSI_NOISE, slot)};
}
