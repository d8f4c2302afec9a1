#include "channel/channel.h"
#include "support/batch.h"

enum { SUBCARRIERS = 60 };

static SlMatrices respond(SlIsa isa, const SlChannel *channel, const SlTones *tones, double time_s, uint32_t first) {
  SlMatrices h = {0};
  sl_isa_use(isa);
  SlFading *fading = sl_fading_new(channel);
  sl_fading_draw(fading, test_random(first));
  sl_fading_response(fading, time_s, tones, first, SUBCARRIERS - first, &h);
  sl_fading_free(fading);
  return h;
}

KERNEL_TEST(fading_matches_plain) {
  const uint32_t antennas[][2] = {{1, 1}, {2, 3}, {4, 4}, {7, 1}, {1, 5}, {8, 64}, {3, 3}};
  uint32_t subcarriers[SUBCARRIERS];
  for (uint32_t i = 0; i < SUBCARRIERS; i++)
    subcarriers[i] = 9 * i;
  for (uint32_t i = 1; sl_channel_model_names[i]; i++) {
    SlChannelModel model;
    sl_channel_model_builtin(sl_channel_model_names[i], &model);
    const SlChannelSettings settings = {&model, 10.0 * i * i, 100, .tx_correlation = i % 3 * 0.45, i % 2 * 0.3};
    const uint32_t *size = antennas[i % G_N_ELEMENTS(antennas)];
    SlChannel *channel = sl_channel_new(&settings, &(SlChannelShape){size[0], size[1], 9 * SUBCARRIERS, 30e3, 5e-4});
    SlTones *tones = sl_tones_new(channel, subcarriers, SUBCARRIERS);
    for (uint32_t first = i - 1; first < SUBCARRIERS; first += 17) {
      g_auto(SlMatrices) plain = respond(SL_ISA_PLAIN, channel, tones, 0.01 * first - 0.05, first);
      g_auto(SlMatrices) vector = respond(isa, channel, tones, 0.01 * first - 0.05, first);
      CHECK_NEAR(batch_distance(&plain, &vector), 0, 1e-5);
    }
    sl_tones_free(tones);
    sl_channel_free(channel);
  }
}
