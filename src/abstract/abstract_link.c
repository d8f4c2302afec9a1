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

static const SlWaterfall *find_waterfall(SlAbstractLink *link, const SlMcs *mcs, const SlLinkSettings *settings) {
  const SlCurveKey key = sl_curve_key(mcs, settings);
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

/* One layer group of the block. */
typedef struct {
  const SlLayerGroup *plan;
  const SlWaterfall *waterfall;
  float incremental_worth;
  CodeblockState *states; /* by span */
  uint32_t decided;       /* spans, in this transmission */
} Group;

/* A block on its way through the receiver, with a detector for each of its versions so far. */
typedef struct {
  const SlAbstractArrival *arrival;
  SlAbstractDetector *const *detectors;
  uint32_t versions;
  Group groups[SL_MAX_LAYERS];
  SlToneWeight *weights;
  SlReRun entered;    /* the REs that the detectors have in hand */
  uint32_t cancelled; /* the last layer that they have dealt with there */
} Receiver;

static void take_up_groups(SlAbstractLink *link, Receiver *receiver, CodeblockState *states) {
  const SlAbstractArrival *arrival = receiver->arrival;
  for (uint32_t i = 0; i < arrival->format->group_count; i++) {
    Group *group = &receiver->groups[i];
    const SlLayerGroup *plan = arrival->format->groups[i];
    if (i > 0 && plan == group[-1].plan) {
      *group = group[-1];
    } else {
      *group = (Group){plan, find_waterfall(link, &plan->mcs, arrival->link), 0, NULL, 0};
      group->incremental_worth = sl_waterfall_incremental_worth(group->waterfall, MAX(arrival->version->number, 2));
    }
    group->states = states;
    states += plan->spans;
  }
}

static void draw_thresholds(const Receiver *receiver) {
  SlRandom random = receiver->arrival->random;
  SlThreshold thresholds[2] = {0};
  for (uint32_t i = 0; i < receiver->arrival->format->group_count; i++) {
    const Group *group = &receiver->groups[i];
    const SlLayerGroup *plan = group->plan;
    for (uint32_t size = 0; size < 2 && (i == 0 || plan != group[-1].plan); size++)
      thresholds[size] = sl_waterfall_threshold(group->waterfall, &plan->sizes[size]);
    for (uint32_t span = 0; span < plan->spans; span++) {
      const SlThreshold *threshold = &thresholds[sl_group_span_size(plan, span) - plan->sizes];
      const double sinr_db = threshold->median_db + threshold->spread_db * sl_random_normal(&random);
      group->states[span] =
          (CodeblockState){.needed_bits = sl_alphabet_bits(group->waterfall->first, (float)sl_from_db(sinr_db))};
    }
  }
}

static void start_detector(const Receiver *receiver, const SlVersion *version, const SlSlotMatrices *g) {
  const SlFormat *format = receiver->arrival->format;
  SlAbstractLayer layers[SL_MAX_LAYERS];
  for (uint32_t layer = 0; layer < format->key.layers; layer++) {
    const Group *group = &receiver->groups[layer / format->groups[0]->layers];
    const bool shaped = sl_version_is_shaped(version, group->plan);
    layers[layer] = (SlAbstractLayer){sl_version_constellation(version, group->plan),
                                      shaped ? group->waterfall->first : group->waterfall->uniform};
  }
  sl_abstract_detector_start(receiver->detectors[version->number - 1], receiver->arrival->link, layers, g);
}

/* Under cb-sic, the layers from this one on are cancelled before `layer` is detected. Otherwise there are none. */
static uint32_t first_cancelled(const Receiver *receiver, uint32_t layer) {
  const SlAbstractArrival *arrival = receiver->arrival;
  return sl_receiver_cancels_codeblocks(arrival->link->receiver) ? layer + 1 : arrival->format->key.layers;
}

/* Cuts a run short where a layer that is cancelled before this one starts another codeblock. */
static SlReRun first_piece(const Receiver *receiver, uint32_t layer, SlReRun res) {
  for (uint32_t later = first_cancelled(receiver, layer); later < receiver->arrival->format->key.layers; later++) {
    const SlLayerGroup *plan = receiver->groups[later].plan;
    res.end = MIN(res.end, sl_group_span_start(plan, sl_group_span_at(plan, res.first) + 1));
  }
  return res;
}

/* Brings the detectors to a layer of a piece. With one MCS, they only go on from the layer before. */
static void reach(Receiver *receiver, uint32_t layer, SlReRun piece) {
  const SlAbstractArrival *arrival = receiver->arrival;
  if (piece.first != receiver->entered.first || piece.end != receiver->entered.end ||
      receiver->cancelled < first_cancelled(receiver, layer)) {
    const uint32_t count = sl_tone_weights(arrival->format, piece, arrival->g, receiver->weights);
    for (uint32_t i = 0; i < receiver->versions; i++)
      sl_abstract_detector_enter(receiver->detectors[i], receiver->weights, count);
    receiver->entered = piece;
    receiver->cancelled = arrival->format->key.layers;
  }
  while (receiver->cancelled > first_cancelled(receiver, layer)) {
    const Group *later = &receiver->groups[--receiver->cancelled];
    const bool failed = !later->states[sl_group_span_at(later->plan, piece.first)].passed;
    for (uint32_t i = 0; i < receiver->versions && failed; i++)
      sl_abstract_detector_fail(receiver->detectors[i], receiver->cancelled);
  }
}

static float layer_bits(const Receiver *receiver, const Group *group, uint32_t layer) {
  float bits = sl_abstract_detector_bits(receiver->detectors[0], layer);
  for (uint32_t i = 1; i < receiver->versions; i++)
    bits += group->incremental_worth * sl_abstract_detector_bits(receiver->detectors[i], layer);
  return bits;
}

/* Per symbol. A group's number is also that of its first layer. */
static float codeblock_bits(Receiver *receiver, uint32_t first_layer, uint32_t span) {
  const Group *group = &receiver->groups[first_layer];
  const SlReRun whole = {sl_group_span_start(group->plan, span), sl_group_span_start(group->plan, span + 1)};
  float bits = 0;
  for (SlReRun rest = whole; rest.first < rest.end;) {
    const SlReRun piece = first_piece(receiver, first_layer, rest);
    reach(receiver, first_layer, piece);
    for (uint32_t layer = first_layer; layer < first_layer + group->plan->layers; layer++)
      bits += (float)(piece.end - piece.first) * layer_bits(receiver, group, layer);
    rest.first = piece.end;
  }
  return bits / (float)((whole.end - whole.first) * group->plan->layers);
}

/* Decides a span of the first group, after every codeblock of the later ones that it depends on. */
static void receive_span(Receiver *receiver, uint32_t span) {
  const uint32_t count = receiver->arrival->format->group_count;
  uint32_t last_spans[SL_MAX_LAYERS] = {span};
  for (uint32_t i = 1; i < count; i++) {
    const uint32_t end = sl_group_span_start(receiver->groups[i - 1].plan, last_spans[i - 1] + 1);
    last_spans[i] = sl_group_span_at(receiver->groups[i].plan, end - 1);
  }
  for (uint32_t i = count; i-- > 0;) {
    for (Group *group = &receiver->groups[i]; group->decided <= last_spans[i]; group->decided++) {
      CodeblockState *state = &group->states[group->decided];
      state->passed = state->passed || codeblock_bits(receiver, i, group->decided) >= state->needed_bits;
    }
  }
}

SlReception sl_abstract_receive(SlAbstractLink *link, const SlAbstractArrival *arrival, SlSoftBuffer *buffer) {
  const SlFormat *format = arrival->format;
  const uint32_t number = arrival->version->number;
  const bool repeat = sl_version_is_repeat(arrival->version);
  const size_t most_weights = (size_t)arrival->g->segments * arrival->g->segment[0].count;
  CodeblockState *states = sl_buffer_reserve(&buffer->memory, format->codeblocks * sizeof *states);
  Receiver receiver = {.arrival = arrival,
                       .detectors = link->detectors,
                       .versions = repeat ? 1 : number,
                       .weights = sl_buffer_reserve(&link->weights, most_weights * sizeof(SlToneWeight))};
  take_up_groups(link, &receiver, states);
  if (number == 1)
    draw_thresholds(&receiver);
  if (repeat)
    sl_chase_combine_channels(&link->combiner, &buffer->stored[0].g, arrival->g);
  else
    start_detector(&receiver, arrival->version, arrival->g);
  for (const SlStoredReception *stored = buffer->stored; stored < buffer->stored + (repeat ? 1 : number - 1); stored++)
    start_detector(&receiver, &stored->version, &stored->g);
  for (uint32_t span = 0; span < format->groups[0]->spans; span++)
    receive_span(&receiver, span);

  SlReception reception = {0};
  for (uint32_t i = 0; i < format->codeblocks; i++)
    reception.codeblock_errors += !states[i].passed;
  reception.ack = reception.intact = reception.codeblock_errors == 0;
  if (!reception.ack && !repeat) {
    buffer->stored[number - 1].version = *arrival->version;
    sl_slot_matrices_copy(&buffer->stored[number - 1].g, arrival->g);
  }
  return reception;
}
