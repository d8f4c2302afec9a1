/* Slots of four layers on 4x4 TDL-A channels, with a UCD precoder matched to each subcarrier. */
#include <glib.h>

#include "algebra/products.h"
#include "bench/bench.h"
#include "channel/channel.h"
#include "detection/capacity.h"
#include "detection/receiver.h"
#include "precoding/precoder.h"

enum { LAYERS = 4, SUBCARRIERS = 576, SYMBOLS = 12, RES = SUBCARRIERS * SYMBOLS, CODEBLOCKS_PER_LAYER = 5 };

typedef struct {
  uint32_t qm;
  double nu, snr_db, rx_correlation;
  uint32_t draws; /* of the channel, each held for an equal share of the slot */
} Setup;

typedef struct {
  SlSlotMatrices g;
  SlGrid sent, y;
  SlMatrices capacities;
  SlDetection detection;
  SlDetector *detector;
  bool codeblocks_fail;
  uint8_t bits[LAYERS * SL_MAX_QM][RES];
  SlLlr llrs[SL_MAX_QM * RES];
} Slot;

static void draw_symbols(const Setup *setup, SlRandom *random, Slot *slot) {
  const uint32_t qm = setup->qm;
  double energy = 0;
  for (uint32_t part = 0; part < 2 * LAYERS; part++) {
    for (size_t re = 0; re < RES;) {
      const int32_t point = 2 * (int32_t)(sl_random_u64(random) >> (64 - qm / 2)) - (int32_t)sl_qam_top(qm);
      if (sl_random_uniform(random) > exp(-setup->nu * point * point))
        continue;
      for (uint32_t rank = 0; rank < qm / 2; rank++)
        slot->bits[part / 2 * qm + 2 * rank + part % 2][re] = sl_qam_bit(qm, point, rank);
      (part % 2 ? sl_grid_im : sl_grid_re)(&slot->sent, part / 2)[re++] = (float)point;
      energy += point * point;
    }
  }
  for (uint32_t layer = 0; layer < LAYERS; layer++)
    slot->detection.layers[layer] =
        (SlLayerSymbols){{qm, setup->nu, energy / (LAYERS * RES)}, sl_qam_uniform_energy(qm)};
}

static const SlPrecoder *ucd(void) {
  const SlPrecoder *const *row = sl_precoders;
  while (!g_str_equal(*(const char *const *)*row, "ucd"))
    row++;
  return *row;
}

static void draw_channels(const Setup *setup, Slot *slot) {
  SlChannelModel model;
  sl_channel_model_builtin("tdl-a", &model);
  SlChannel *channel = sl_channel_new(
      &(SlChannelSettings){.model = &model, .delay_spread_ns = 30, .rx_correlation = setup->rx_correlation},
      &(SlChannelShape){LAYERS, LAYERS, SUBCARRIERS, 30e3, 5e-4});
  uint32_t subcarriers[SUBCARRIERS];
  for (uint32_t k = 0; k < SUBCARRIERS; k++)
    subcarriers[k] = k;
  SlTones *tones = sl_tones_new(channel, subcarriers, SUBCARRIERS);
  SlFading *fading = sl_fading_new(channel);
  const SlPrecoderDesign design = {.precoder = ucd(),
                                   .layers = LAYERS,
                                   .snr = sl_from_db(setup->snr_db),
                                   .constellation = slot->detection.layers->constellation,
                                   .assumed_energy = slot->detection.layers->assumed_energy};
  SlBeams beams = {0};
  SlBuffer scratch = {0};
  SlMatrices h = {0};
  SlMatrices f = {0};
  slot->g.segments = setup->draws;
  for (uint32_t draw = 0; draw < setup->draws; draw++) {
    sl_fading_draw(fading, sl_random_stream((SlRandomKey){.drop = draw}, SL_RANDOM_FADING, 0));
    sl_fading_response(fading, 0, tones, 0, SUBCARRIERS, &h);
    sl_beams_find(&h, LAYERS, &scratch, &beams);
    sl_precoder_design(&design, &beams, &f);
    sl_matrices_multiply(&h, &f, (float)sqrt(design.snr / LAYERS / design.constellation.energy),
                         &slot->g.segment[draw]);
  }
  sl_matrices_clear(&f);
  sl_matrices_clear(&h);
  sl_beams_clear(&beams);
  sl_buffer_clear(&scratch);
  sl_fading_free(fading);
  sl_tones_free(tones);
  sl_channel_free(channel);
}

static Slot *slot_new(Setup setup) {
  SlRandom random = sl_random_stream((SlRandomKey){0}, SL_RANDOM_NOISE, 0);
  Slot *slot = g_new0(Slot, 1);
  slot->detector = sl_detector_new();
  slot->detection = (SlDetection){.sphere_max_nodes = 10000,
                                  .g = &slot->g,
                                  .y = &slot->y,
                                  .sent = &slot->sent,
                                  .sent_labels = {(const uint8_t *)slot->bits, RES, setup.qm}};
  sl_grid_shape(&slot->sent, LAYERS, SUBCARRIERS, SYMBOLS);
  draw_symbols(&setup, &random, slot);
  draw_channels(&setup, slot);
  sl_grid_transform(&slot->g, &slot->sent, &slot->y);
  for (uint32_t row = 0; row < LAYERS; row++)
    sl_random_add_noise(&random, 1, sl_grid_re(&slot->y, row), sl_grid_im(&slot->y, row), RES);
  return slot;
}

static void slot_free(Slot *slot) {
  sl_slot_matrices_clear(&slot->g);
  sl_grid_clear(&slot->sent);
  sl_grid_clear(&slot->y);
  sl_matrices_clear(&slot->capacities);
  sl_detector_free(slot->detector);
  g_free(slot);
}

static void cancel_codeblocks(Slot *slot, uint32_t layer) {
  const uint32_t qm = slot->detection.layers->constellation.qm;
  for (size_t codeblock = 0; codeblock < CODEBLOCKS_PER_LAYER; codeblock++) {
    const size_t first = codeblock * RES / CODEBLOCKS_PER_LAYER;
    const SlLabels labels = {slot->detection.sent_labels.bits + layer * qm * RES + first, RES, qm};
    sl_detector_cancel(slot->detector, first, (codeblock + 1) * RES / CODEBLOCKS_PER_LAYER - first,
                       slot->codeblocks_fail ? NULL : &labels);
  }
}

static void detect(void *data) {
  Slot *slot = data;
  sl_detector_start(slot->detector, &slot->detection);
  for (uint32_t layer = LAYERS; layer-- > 0;) {
    sl_detector_layer(slot->detector, layer, slot->llrs, RES);
    if (sl_receiver_cancels_codeblocks(slot->detection.receiver))
      cancel_codeblocks(slot, layer);
  }
}

static void start(void *data) {
  Slot *slot = data;
  sl_detector_start(slot->detector, &slot->detection);
}

static void map_layer(void *data) {
  Slot *slot = data;
  sl_qam_map(slot->detection.sent_labels, RES, sl_grid_re(&slot->sent, 0), sl_grid_im(&slot->sent, 0));
}

static void find_capacities(void *data) {
  Slot *slot = data;
  sl_layer_capacities(&slot->g.segment[0], slot->detection.layers->constellation.energy, true, &slot->capacities);
}

static void time_receiver(SlBench *bench, const char *name, const SlReceiver *receiver, Slot *slot) {
  slot->detection.receiver = receiver;
  sl_bench_time(bench, name, detect, slot, receiver == &sl_receiver_sphere ? RES : 1);
}

static void time_setup(SlBench *bench, const char *name, const SlReceiver *receiver, Setup setup) {
  Slot *slot = slot_new(setup);
  time_receiver(bench, name, receiver, slot);
  slot_free(slot);
}

void sl_bench_detection(SlBench *bench) {
  Slot *slot = slot_new((Setup){.qm = 6, .nu = 0.05, .snr_db = 23, .draws = 1});
  time_receiver(bench, "detect_slot_64qam_linear", &sl_receiver_linear, slot);
  time_receiver(bench, "detect_slot_64qam_hard_sic", &sl_receiver_hard_sic, slot);
  time_receiver(bench, "detect_slot_64qam_ordered_sic", &sl_receiver_ordered_sic, slot);
  time_receiver(bench, "detect_slot_64qam_cb_sic", &sl_receiver_cb_sic, slot);
  slot->codeblocks_fail = true;
  time_receiver(bench, "detect_slot_64qam_cb_sic_failing", &sl_receiver_cb_sic, slot);
  sl_bench_time(bench, "detect_qr_4x4_576", start, slot, 1);
  sl_bench_time(bench, "qam64_map_6912", map_layer, slot, 1);
  sl_bench_time(bench, "capacities_4x4_576", find_capacities, slot, 1);
  sl_matrices_gather(&slot->g.segment[0], (const uint32_t[48]){0}, 48, &slot->g.segment[1]);
  sl_matrices_copy(&slot->g.segment[0], &slot->g.segment[1]);
  sl_bench_time(bench, "capacities_4x4_48", find_capacities, slot, 1);
  slot_free(slot);
  time_setup(bench, "detect_slot_256qam_cb_sic", &sl_receiver_cb_sic, (Setup){8, 0.012, 29, 0, 1});
  time_setup(bench, "detect_slot_1024qam_cb_sic", &sl_receiver_cb_sic, (Setup){10, 0.0045, 33, 0, 1});
  time_setup(bench, "detect_vector_64qam_sphere", &sl_receiver_sphere, (Setup){6, 0.05, 23, 0, SYMBOLS});
  time_setup(bench, "detect_vector_64qam_sphere_correlated", &sl_receiver_sphere,
             (Setup){6, 0.05, 29, 0.3874, SYMBOLS});
}
