#include "channel/channel.h"

#include "bench/bench.h"

enum { SUBCARRIERS = 576, PRBS = 48, LINKS = 1000 };

typedef struct {
  SlFading *links[LINKS];
  SlTones *tones;
  uint32_t link_count, tone_count;
  int64_t calls;
  SlMatrices h;
} Context;

static const SlChannelShape shape = {
    .rx = 4, .tx = 4, .subcarriers = SUBCARRIERS, .subcarrier_spacing_hz = 30e3, .slot_s = 0.5e-3};

static void respond(void *data) {
  Context *context = data;
  const double time_s = (double)context->calls++ * shape.slot_s;
  for (uint32_t link = 0; link < context->link_count; link++)
    sl_fading_response(context->links[link], time_s, context->tones, 0, context->tone_count, &context->h);
}

/* A draw leaves its work to the first response. */
static void draw_and_respond(void *data) {
  Context *context = data;
  sl_fading_draw(context->links[0], sl_random_stream((SlRandomKey){0}, SL_RANDOM_FADING, context->calls++));
  sl_fading_response(context->links[0], 0, context->tones, 0, context->tone_count, &context->h);
}

void sl_bench_channel(SlBench *bench) {
  SlChannelModel model;
  sl_channel_model_builtin("tdl-a", &model);
  SlChannel *channel =
      sl_channel_new(&(SlChannelSettings){.model = &model, .delay_spread_ns = 30, .doppler_hz = 11}, &shape);
  uint32_t subcarriers[SUBCARRIERS];
  for (uint32_t i = 0; i < SUBCARRIERS; i++)
    subcarriers[i] = i;
  Context context = {
      .tones = sl_tones_new(channel, subcarriers, SUBCARRIERS), .link_count = 1, .tone_count = SUBCARRIERS};
  context.links[0] = sl_fading_new(channel);
  sl_bench_time(bench, "fading_4x4_576_tones", respond, &context, 1);
  context.tone_count = PRBS;
  sl_bench_time(bench, "fading_4x4_draw_and_48_tones", draw_and_respond, &context, 1);

  /* As in a network, where each link comes from memory rather than from the cache. */
  for (context.calls = 0; context.link_count < LINKS; context.link_count++)
    context.links[context.link_count] = sl_fading_new(channel);
  sl_bench_time(bench, "fading_4x4_48_tones_of_1000_links", respond, &context, LINKS);

  for (uint32_t link = 0; link < LINKS; link++)
    sl_fading_free(context.links[link]);
  sl_tones_free(context.tones);
  sl_channel_free(channel);
  sl_matrices_clear(&context.h);
}
