#include "abstract/abstract_link.h"

#include "abstract/curves.h"
#include "abstract/detector.h"
#include "abstract/waterfall.h"
#include "detection/receiver.h"

struct SlAbstractLink {
  GPtrArray *waterfalls;
  SlAbstractDetector *detectors[SL_MAX_TRANSMISSIONS];
  SlChaseCombiner combiner;
  SlBuffer weights;
};

SlAbstractLink *sl_abstract_link_new(void) {
  SlAbstractLink *link = g_new0(SlAbstractLink, 1);
  link->waterfalls = g_ptr_array_new_with_free_func(g_free);
  for (size_t i = 0; i < G_N_ELEMENTS(link->detectors); i++)
    link->detectors[i] = sl_abstract_detector_new();
  return link;
}

void sl_abstract_link_free(SlAbstractLink *link) {
  g_ptr_array_unref(link->waterfalls);
  for (size_t i = 0; i < G_N_ELEMENTS(link->detectors); i++)
    sl_abstract_detector_free(link->detectors[i]);
  sl_chase_combiner_clear(&link->combiner);
  sl_buffer_clear(&link->weights);
  g_free(link);
}

bool sl_abstract_link_models(const SlReceiver *receiver) {
  return receiver == &sl_receiver_cb_sic || receiver == &sl_receiver_genie_sic || receiver == &sl_receiver_linear;
}

static const SlWaterfall *find_waterfall(SlAbstractLink *link, const SlAbstractArrival *arrival) {
  const SlCurveKey key = sl_curve_key(&arrival->format->key.mcs, arrival->link);
  for (guint i = 0; i < link->waterfalls->len; i++) {
    const SlWaterfall *waterfall = g_ptr_array_index(link->waterfalls, i);
    if (sl_curve_keys_equal(&waterfall->key, &key))
      return waterfall;
  }
  const SlCurve curve = sl_curve(&key);
  SlWaterfall *waterfall = sl_waterfall_new(&key, &curve);
  g_ptr_array_add(link->waterfalls, waterfall);
  return waterfall;
}

/* What is kept of a codeblock. Its luck is drawn once, so that a retransmission helps only by what it brings. */
typedef struct {
  float needed_bits;
  bool passed;
} CodeblockState;

/* A block on its way through the receiver, with a detector for each of its versions so far. */
typedef struct {
  const SlAbstractArrival *arrival;
  const SlWaterfall *waterfall;
  SlAbstractDetector *const *detectors;
  uint32_t versions;
  float incremental_worth;
  CodeblockState *states;
  SlToneWeight *weights;
} Receiver;

static void draw_thresholds(const Receiver *receiver) {
  const SlFormat *format = receiver->arrival->format;
  const SlWaterfall *waterfall = receiver->waterfall;
  const SlThreshold thresholds[] = {sl_waterfall_threshold(waterfall, &format->sizes[0]),
                                    sl_waterfall_threshold(waterfall, &format->sizes[1])};
  SlRandom random = receiver->arrival->random;
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlThreshold *threshold = &thresholds[sl_format_codeblock(format, i).size - format->sizes];
    const double sinr_db = threshold->median_db + threshold->spread_db * sl_random_normal(&random);
    receiver->states[i] =
        (CodeblockState){.needed_bits = sl_alphabet_bits(waterfall->first, (float)sl_from_db(sinr_db))};
  }
}

static void start_detector(const Receiver *receiver, const SlVersion *version, const SlSlotMatrices *g) {
  const SlWaterfall *waterfall = receiver->waterfall;
  sl_abstract_detector_start(receiver->detectors[version->number - 1], receiver->arrival->link, version,
                             sl_version_is_shaped(version) ? waterfall->first : waterfall->uniform, g);
}

static float layer_bits(const Receiver *receiver, uint32_t layer) {
  float bits = sl_abstract_detector_bits(receiver->detectors[0], layer);
  for (uint32_t i = 1; i < receiver->versions; i++)
    bits += receiver->incremental_worth * sl_abstract_detector_bits(receiver->detectors[i], layer);
  return bits;
}

static void decode(const Receiver *receiver, uint32_t first_layer, uint32_t layers, CodeblockState *state) {
  float bits = 0;
  for (uint32_t layer = first_layer; layer < first_layer + layers; layer++)
    bits += layer_bits(receiver, layer);
  state->passed = bits / (float)layers >= state->needed_bits;
  if (state->passed || first_layer == 0 || !sl_receiver_cancels_codeblocks(receiver->arrival->link->receiver))
    return;
  for (uint32_t i = 0; i < receiver->versions; i++)
    sl_abstract_detector_fail(receiver->detectors[i], first_layer);
}

static void receive_span(const Receiver *receiver, uint32_t span) {
  const SlFormat *format = receiver->arrival->format;
  const SlCodeblock first = sl_format_codeblock(format, span * format->span_codeblocks);
  const uint32_t count = sl_tone_weights(format, &first, receiver->arrival->g, receiver->weights);
  for (uint32_t i = 0; i < receiver->versions; i++)
    sl_abstract_detector_enter(receiver->detectors[i], receiver->weights, count);
  CodeblockState *states = &receiver->states[span * format->span_codeblocks];
  for (uint32_t i = format->span_codeblocks; i-- > 0;)
    if (!states[i].passed)
      decode(receiver, i, first.layers, &states[i]);
}

SlReception sl_abstract_receive(SlAbstractLink *link, const SlAbstractArrival *arrival, SlSoftBuffer *buffer) {
  const SlFormat *format = arrival->format;
  const uint32_t number = arrival->version->number;
  const bool repeat = sl_version_is_repeat(arrival->version);
  const SlWaterfall *waterfall = find_waterfall(link, arrival);
  const size_t most_weights = (size_t)arrival->g->segments * arrival->g->segment[0].count;
  const Receiver receiver = {.arrival = arrival,
                             .waterfall = waterfall,
                             .detectors = link->detectors,
                             .versions = repeat ? 1 : number,
                             .incremental_worth = sl_waterfall_incremental_worth(waterfall, MAX(number, 2)),
                             .states = sl_buffer_reserve(&buffer->memory, format->codeblocks * sizeof(CodeblockState)),
                             .weights = sl_buffer_reserve(&link->weights, most_weights * sizeof(SlToneWeight))};
  if (number == 1)
    draw_thresholds(&receiver);
  if (repeat)
    sl_chase_combine_channels(&link->combiner, &buffer->stored[0].g, arrival->g);
  else
    start_detector(&receiver, arrival->version, arrival->g);
  for (const SlStoredReception *stored = buffer->stored; stored < buffer->stored + (repeat ? 1 : number - 1); stored++)
    start_detector(&receiver, &stored->version, &stored->g);
  for (uint32_t span = 0; span < format->spans; span++)
    receive_span(&receiver, span);

  SlReception reception = {0};
  for (uint32_t i = 0; i < format->codeblocks; i++)
    reception.codeblock_errors += !receiver.states[i].passed;
  reception.ack = reception.intact = reception.codeblock_errors == 0;
  if (!reception.ack && !repeat) {
    buffer->stored[number - 1].version = *arrival->version;
    sl_slot_matrices_copy(&buffer->stored[number - 1].g, arrival->g);
  }
  return reception;
}
