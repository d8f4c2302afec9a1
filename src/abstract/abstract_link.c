#include "abstract/abstract_link.h"

#include <string.h>

#include "abstract/code_model.h"
#include "abstract/curves.h"
#include "abstract/detector.h"
#include "abstract/waterfall.h"
#include "detection/receiver.h"

/* The most that unequal layers cost or gain, in units of the variance of their information over the bits of a symbol.
 * These only save time: beyond them the code model agrees with the mean information. */
static const float most_cost = 0.6F;
static const float most_gain = 0.25F;

struct SlAbstractLink {
  GPtrArray *waterfalls;
  SlCodeModel *code_model;
  SlAbstractDetector *detectors[SL_MAX_TRANSMISSIONS];
  SlChaseCombiner combiner;
  SlBuffer weights;
};

SlAbstractLink *sl_abstract_link_new(void) {
  SlAbstractLink *link = g_new0(SlAbstractLink, 1);
  link->waterfalls = g_ptr_array_new_with_free_func(g_free);
  link->code_model = sl_code_model_new();
  for (size_t i = 0; i < G_N_ELEMENTS(link->detectors); i++)
    link->detectors[i] = sl_abstract_detector_new();
  return link;
}

void sl_abstract_link_free(SlAbstractLink *link) {
  sl_code_model_free(link->code_model);
  g_ptr_array_unref(link->waterfalls);
  for (size_t i = 0; i < G_N_ELEMENTS(link->detectors); i++)
    sl_abstract_detector_free(link->detectors[i]);
  sl_chase_combiner_clear(&link->combiner);
  sl_buffer_clear(&link->weights);
  g_free(link);
}

void sl_abstract_link_restart(SlAbstractLink *link) {
  sl_code_model_restart(link->code_model);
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
  float needed_sinr, needed_bits; /* on AWGN */
  float margin_bits, leeway_bits; /* in this transmission: see weigh() */
  bool passed;
} CodeblockState;

/* One layer group of the block. */
typedef struct {
  const SlLayerGroup *plan;
  const SlWaterfall *waterfall;
  float incremental_worth;
  CodeblockState *states; /* by span */
  uint32_t decided;       /* spans, in this transmission */

  /* The highest margin that the code model has failed in this transmission, and the lowest that it has passed. */
  float failed_margin_bits, passed_margin_bits;
} Group;

/* A block on its way through the receiver, with a detector for each of its versions so far. */
typedef struct {
  const SlAbstractArrival *arrival;
  SlCodeModel *code_model;
  SlAbstractDetector *const *detectors;
  uint32_t versions;
  Group groups[SL_MAX_LAYERS];
  SlReRun entered;    /* the REs that the detectors have in hand */
  uint32_t cancelled; /* the last layer that they have dealt with there */
  SlToneRuns runs;
  SlToneWeight *weights;
  uint32_t weight_count; /* 0 until a failed layer needs them */
} Receiver;

static void take_up_groups(SlAbstractLink *link, Receiver *receiver, CodeblockState *states) {
  const SlAbstractArrival *arrival = receiver->arrival;
  g_assert(arrival->format->group_count > 0);
  for (uint32_t i = 0; i < arrival->format->group_count; i++) {
    Group *group = &receiver->groups[i];
    const SlLayerGroup *plan = arrival->format->groups[i];
    if (i > 0 && plan == group[-1].plan) {
      *group = group[-1];
    } else {
      *group = (Group){.plan = plan,
                       .waterfall = find_waterfall(link, &plan->mcs, arrival->link),
                       .failed_margin_bits = -INFINITY,
                       .passed_margin_bits = INFINITY};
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
      thresholds[size] = sl_code_model_threshold(receiver->code_model, group->waterfall, plan, &plan->sizes[size]);
    for (uint32_t span = 0; span < plan->spans; span++) {
      const SlThreshold *threshold = &thresholds[sl_group_span_size(plan, span) - plan->sizes];
      const double sinr_db = threshold->median_db + threshold->spread_db * sl_random_normal(&random);
      const float sinr = exp2f((float)(sinr_db * (G_LN10 / G_LN2 / 10)));
      group->states[span] =
          (CodeblockState){.needed_sinr = sinr, .needed_bits = sl_alphabet_bits(group->waterfall->first, sinr)};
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
    sl_tone_runs(arrival->format, piece, arrival->g, &receiver->runs);
    receiver->weight_count = 0;
    for (uint32_t i = 0; i < receiver->versions; i++)
      sl_abstract_detector_enter(receiver->detectors[i], &receiver->runs);
    receiver->entered = piece;
    receiver->cancelled = arrival->format->key.layers;
  }
  while (receiver->cancelled > first_cancelled(receiver, layer)) {
    const Group *later = &receiver->groups[--receiver->cancelled];
    const bool failed = !later->states[sl_group_span_at(later->plan, piece.first)].passed;
    if (failed && receiver->weight_count == 0)
      receiver->weight_count = sl_tone_weights(arrival->format, piece, arrival->g, receiver->weights);
    for (uint32_t i = 0; i < receiver->versions && failed; i++)
      sl_abstract_detector_fail(receiver->detectors[i], receiver->cancelled, receiver->weights, receiver->weight_count);
  }
}

/* A group's number is also that of its first layer. */
static void gather(Receiver *receiver, uint32_t first_layer, uint32_t span, SlReceivedCodeblock *codeblock) {
  const Group *group = &receiver->groups[first_layer];
  codeblock->waterfall = group->waterfall;
  codeblock->group = group->plan;
  codeblock->size = sl_group_span_size(group->plan, span);
  codeblock->needed_sinr = group->states[span].needed_sinr;
  codeblock->versions = receiver->versions;
  memset(codeblock->bits, 0, receiver->versions * sizeof *codeblock->bits);
  const uint32_t first_re = sl_group_span_start(group->plan, span);
  for (SlReRun rest = {first_re, first_re + codeblock->size->res}; rest.first < rest.end;) {
    const SlReRun piece = first_piece(receiver, first_layer, rest);
    reach(receiver, first_layer, piece);
    const float share = (float)(piece.end - piece.first) / (float)codeblock->size->res;
    for (uint32_t i = 0; i < receiver->versions; i++)
      for (uint32_t layer = 0; layer < group->plan->layers; layer++)
        codeblock->bits[i][layer] += share * sl_abstract_detector_bits(receiver->detectors[i], first_layer + layer);
    rest.first = piece.end;
  }
}

/* The margin is the mean information less that needed on AWGN. The code's graph may make it count for more or less,
 * within the leeway: in the second order where layers differ, and in the first where versions add up. */
static void weigh(const Group *group, const SlReceivedCodeblock *codeblock, CodeblockState *state) {
  const uint32_t layers = group->plan->layers;
  float first_bits = 0;
  float later_bits = 0;
  for (uint32_t layer = 0; layer < layers; layer++) {
    first_bits += codeblock->bits[0][layer] / (float)layers;
    for (uint32_t i = 1; i < codeblock->versions; i++)
      later_bits += group->incremental_worth * codeblock->bits[i][layer] / (float)layers;
  }
  float variance = 0;
  for (uint32_t layer = 0; layer < layers; layer++)
    variance += (codeblock->bits[0][layer] - first_bits) * (codeblock->bits[0][layer] - first_bits) / (float)layers;
  state->margin_bits = first_bits + later_bits - state->needed_bits;
  state->leeway_bits =
      (state->margin_bits > 0 ? most_cost : most_gain) * variance / (float)group->plan->mcs.qm + later_bits;
}

/* Decides a codeblock by its margin, or returns false. A group's codeblocks have nearly the same code and channel, so
 * one verdict of the code model settles all those with a margin beyond it. */
static bool settle(const Group *group, CodeblockState *state) {
  const bool clear = fabsf(state->margin_bits) >= state->leeway_bits;
  state->passed = state->margin_bits >= (clear ? 0 : group->passed_margin_bits);
  return clear || state->passed || !(state->margin_bits > group->failed_margin_bits);
}

static void ask_code_model(const Receiver *receiver, Group *group, const SlReceivedCodeblock *codeblock,
                           CodeblockState *state) {
  state->passed = state->margin_bits >= 0;
  sl_code_model_decide(receiver->code_model, codeblock, &state->passed);
  *(state->passed ? &group->passed_margin_bits : &group->failed_margin_bits) = state->margin_bits;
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
      if (state->passed)
        continue;
      SlReceivedCodeblock codeblock;
      gather(receiver, i, group->decided, &codeblock);
      weigh(group, &codeblock, state);
      if (!settle(group, state))
        ask_code_model(receiver, group, &codeblock, state);
    }
  }
}

/* Settles what it can, and picks one of the rest: at first the weakest, since most blocks pass as a whole. */
static CodeblockState *next_to_ask(const Group *group) {
  const bool some_failed = isfinite(group->failed_margin_bits);
  CodeblockState *next = NULL;
  for (CodeblockState *state = group->states; state < group->states + group->plan->spans; state++)
    if (!state->passed && !settle(group, state) && (!next || (!some_failed && state->margin_bits < next->margin_bits)))
      next = state;
  return next;
}

/* Nothing is cancelled, so the codeblocks may be decided in any order. */
static void receive_only_group(Receiver *receiver) {
  Group *group = &receiver->groups[0];
  CodeblockState *const end = group->states + group->plan->spans;
  SlReceivedCodeblock codeblock;
  for (CodeblockState *state = group->states; state < end; state++) {
    if (state->passed)
      continue;
    gather(receiver, 0, (uint32_t)(state - group->states), &codeblock);
    weigh(group, &codeblock, state);
  }
  for (CodeblockState *next; (next = next_to_ask(group));) {
    gather(receiver, 0, (uint32_t)(next - group->states), &codeblock);
    ask_code_model(receiver, group, &codeblock, next);
  }
}

SlReception sl_abstract_receive(SlAbstractLink *link, const SlAbstractArrival *arrival, SlSoftBuffer *buffer) {
  const SlFormat *format = arrival->format;
  const uint32_t number = arrival->version->number;
  const bool repeat = sl_version_is_repeat(arrival->version);
  const size_t most_weights = (size_t)arrival->g->segments * arrival->g->segment[0].count;
  CodeblockState *states = sl_buffer_reserve(&buffer->memory, format->codeblocks * sizeof *states);
  Receiver receiver = {.arrival = arrival,
                       .code_model = link->code_model,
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
  if (format->group_count == 1)
    receive_only_group(&receiver);
  else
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
