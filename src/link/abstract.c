#include "link/abstract.h"

#include <float.h>

#include "link/curves.h"
#include "link/patches.h"
#include "link/waterfall.h"
#include "mimo/algebra.h"
#include "mimo/receiver.h"

struct SlAbstractLink {
  GPtrArray *waterfalls;
  SlFilters filters[SL_SLOT_SYMBOLS];
  SlSlotMatrices couplings;
  SlBuffer stages, patches, estimates;
};

SlAbstractLink *sl_abstract_link_new(void) {
  SlAbstractLink *link = g_new0(SlAbstractLink, 1);
  link->waterfalls = g_ptr_array_new_with_free_func(g_free);
  return link;
}

void sl_abstract_link_free(SlAbstractLink *link) {
  g_ptr_array_unref(link->waterfalls);
  for (size_t i = 0; i < G_N_ELEMENTS(link->filters); i++)
    sl_filters_clear(&link->filters[i]);
  sl_slot_matrices_clear(&link->couplings);
  sl_buffer_clear(&link->stages);
  sl_buffer_clear(&link->patches);
  sl_buffer_clear(&link->estimates);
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

/* What the detector makes of one layer on one tone, in the terms of mimo/filter_kernel.h. */
typedef struct {
  float gain;
  float sinr_per_gain;
  float bits; /* once all the later layers are cancelled */
} Stage;

/* What is kept of a codeblock. Its luck is drawn once, so that a retransmission helps only by what it brings. */
typedef struct {
  float needed_bits;
  float first_bits, later_bits; /* the second under incremental redundancy alone */
  bool passed;
} Ledger;

/* The sum of one layer's estimates on one patch under chase combining, each weighed as its LLRs are. The noise is new
 * each time, but the other layers repeat their symbols, so their interference adds up in amplitude. */
typedef struct {
  float signal, noise;
  SlCopies copies;
  float complex crosstalk[SL_MAX_LAYERS];
} Sum;

/* One layer's estimate on one patch. Once the layer has failed and its soft symbols are cancelled, the two arrays
 * describe the residue that those leave, in place of the estimate's error. */
typedef struct {
  float gain, believed_gain, sinr;
  float residue, believed_residue;          /* variances */
  float complex covariances[SL_MAX_LAYERS]; /* of the error with the residue of each later layer that failed */
  float complex parts[SL_MAX_LAYERS];       /* of each layer's symbol in the error; for chase combining alone */
} Estimate;

typedef struct {
  const SlAbstractArrival *arrival;
  const SlWaterfall *waterfall;
  const SlAlphabet *alphabet;
  SlFilters *filters;    /* by segment */
  SlMatrices *couplings; /* likewise: the forward filter times G */
  uint32_t layers, tones, places;
  float lambda, energy, worth;
  Stage *stages; /* by layer, segment and tone */
  Ledger *ledgers;

  /* Of the span in hand. */
  SlPatch *patches;
  uint32_t patch_count;
  Sum *sums;           /* by layer and patch */
  Estimate *estimates; /* likewise */
  uint32_t doubtful;   /* a bit for each layer that has residues */
} Receiver;

static float complex entry(const SlMatrices *matrices, uint32_t row, uint32_t col, uint32_t index) {
  return CMPLXF(sl_matrices_re(matrices, row, col)[index], sl_matrices_im(matrices, row, col)[index]);
}

static float power(float complex value) {
  return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

/* The filter takes the uncancelled layers to have an energy of 1 / lambda, which may not be the truth. */
static Stage make_stage(const Receiver *receiver, const SlFilters *filters, uint32_t layer, uint32_t tone) {
  const float gain = MAX(sl_filter_gains(filters, layer)[tone], SL_LEAST_PRECISION);
  const float diagonal = gain + receiver->lambda;
  float noise = 0;
  for (uint32_t antenna = 0; antenna < filters->forward.cols; antenna++)
    noise += power(entry(&filters->forward, layer, antenna, tone));
  const float noise_share = CLAMP(noise * diagonal * (diagonal / gain), 0, 1);
  const float sinr_per_gain =
      (float)receiver->alphabet->energy / (noise_share + receiver->energy * receiver->lambda * (1 - noise_share));
  return (Stage){gain, sinr_per_gain, sl_alphabet_bits(receiver->alphabet, gain * sinr_per_gain)};
}

static void find_stages(const Receiver *receiver) {
  SlFilters *filters = receiver->filters;
  const SlAbstractArrival *arrival = receiver->arrival;
  const SlFilterKind kind = sl_receiver_cancels(arrival->link->receiver) ? SL_FILTER_NATURAL : SL_FILTER_LINEAR;
  for (uint32_t segment = 0; segment < arrival->g->segments; segment++) {
    const SlMatrices *g = &arrival->g->segment[segment];
    sl_filters_design(&filters[segment], kind, receiver->lambda, g);
    sl_matrices_multiply(&filters[segment].forward, g, 1, &receiver->couplings[segment]);
  }
  Stage *stage = receiver->stages;
  for (uint32_t layer = 0; layer < receiver->layers; layer++)
    for (uint32_t segment = 0; segment < arrival->g->segments; segment++)
      for (uint32_t tone = 0; tone < receiver->tones; tone++)
        *stage++ = make_stage(receiver, &filters[segment], layer, tone);
}

static const Stage *stage_at(const Receiver *receiver, uint32_t layer, const SlPatch *patch) {
  return &receiver->stages[layer * receiver->places + patch->segment * receiver->tones + patch->tone];
}

static float complex feedback_at(const Receiver *receiver, uint32_t layer, uint32_t later, const SlPatch *patch) {
  return entry(&receiver->filters[patch->segment].feedback, layer, later, patch->tone);
}

static Estimate *estimate_at(const Receiver *receiver, uint32_t layer, uint32_t patch) {
  return &receiver->estimates[layer * receiver->patch_count + patch];
}

static bool is_doubtful(const Receiver *receiver, uint32_t layer) {
  return receiver->doubtful >> layer & 1;
}

static float gain_at(const Receiver *receiver, const Stage *stage, float added_variance) {
  const float growth = added_variance * (stage->gain + receiver->lambda);
  return MAX((stage->gain - receiver->lambda * growth) / (1 + growth), SL_LEAST_PRECISION);
}

/* What the failed layers leave adds to the variance of this layer's estimate. The detector takes their residues to be
 * unrelated, but each has fed into the next, so the true variance is another. */
static void estimate(const Receiver *receiver, uint32_t layer, uint32_t i) {
  const SlPatch *patch = &receiver->patches[i];
  Estimate *own = estimate_at(receiver, layer, i);
  float complex feedback[SL_MAX_LAYERS];
  for (uint32_t later = layer + 1; receiver->doubtful >> later; later++)
    feedback[later] = feedback_at(receiver, layer, later, patch);
  float believed = 0;
  float variance = 0;
  for (uint32_t later = layer + 1; receiver->doubtful >> later; later++) {
    if (!is_doubtful(receiver, later))
      continue;
    const Estimate *failed = estimate_at(receiver, later, i);
    float complex covariance = -feedback[later] * failed->residue;
    for (uint32_t other = layer + 1; receiver->doubtful >> other; other++)
      if (is_doubtful(receiver, other) && other != later)
        covariance -= feedback[other] * (other < later ? estimate_at(receiver, other, i)->covariances[later]
                                                       : conjf(failed->covariances[other]));
    own->covariances[later] = covariance;
    variance -= crealf(covariance * conjf(feedback[later]));
    believed += power(feedback[later]) * failed->believed_residue;
  }
  const Stage *stage = stage_at(receiver, layer, patch);
  own->gain = gain_at(receiver, stage, MAX(variance, 0));
  own->believed_gain = gain_at(receiver, stage, believed);
  own->sinr = own->gain * stage->sinr_per_gain;
}

/* How much of each layer's symbol is in the error of this layer's estimate. */
static void find_parts(const Receiver *receiver, uint32_t layer, uint32_t i) {
  float complex *parts = estimate_at(receiver, layer, i)->parts;
  const SlPatch *patch = &receiver->patches[i];
  const uint32_t uncancelled = receiver->filters->kind == SL_FILTER_LINEAR ? receiver->layers : layer + 1;
  for (uint32_t other = 0; other < receiver->layers; other++)
    parts[other] = other < uncancelled ? entry(&receiver->couplings[patch->segment], layer, other, patch->tone) : 0;
  parts[layer] -= 1;
  for (uint32_t later = layer + 1; receiver->doubtful >> later; later++) {
    if (!is_doubtful(receiver, later))
      continue;
    const float complex feedback = feedback_at(receiver, layer, later, patch);
    for (uint32_t other = 0; other < receiver->layers; other++)
      parts[other] -= feedback * estimate_at(receiver, later, i)->parts[other];
  }
}

static void add_copies(const Receiver *receiver, uint32_t layer) {
  for (uint32_t i = 0; i < receiver->patch_count; i++) {
    Sum *sum = &receiver->sums[layer * receiver->patch_count + i];
    if (receiver->arrival->version->number == 1)
      *sum = (Sum){0};
    find_parts(receiver, layer, i);
    const Estimate *own = estimate_at(receiver, layer, i);
    const float weight = own->believed_gain + receiver->lambda;
    const float signal = weight * own->gain / (own->gain + receiver->lambda);
    float noise = (float)receiver->alphabet->energy * signal * (signal / own->sinr);
    for (uint32_t other = 0; other < receiver->layers; other++) {
      const float complex crosstalk = other == layer ? 0 : weight * own->parts[other];
      sum->crosstalk[other] += crosstalk;
      noise -= receiver->energy * power(crosstalk);
    }
    sum->signal += signal;
    sum->noise += MAX(noise, 0);
    sl_copies_add(&sum->copies, receiver->alphabet, own->sinr);
  }
}

static float combined_bits(const Receiver *receiver, const Sum *sum) {
  float variance = sum->noise + FLT_MIN;
  for (uint32_t other = 0; other < receiver->layers; other++)
    variance += receiver->energy * power(sum->crosstalk[other]);
  const float sinr = (float)receiver->alphabet->energy * sum->signal * (sum->signal / variance);
  return sl_copies_bits(&sum->copies, receiver->alphabet, sinr, receiver->worth);
}

/* A soft symbol's share of the estimate's variance is also how closely it follows the estimate's error. */
static void leave_residues(Receiver *receiver, uint32_t layer) {
  const SlAlphabet *alphabet = receiver->alphabet;
  for (uint32_t i = 0; i < receiver->patch_count; i++) {
    Estimate *own = estimate_at(receiver, layer, i);
    own->residue = MIN(sl_alphabet_soft_variance(alphabet, own->sinr), receiver->energy);
    own->believed_residue = sl_alphabet_soft_variance(alphabet, own->believed_gain * (float)alphabet->energy);
    const float following = MIN(own->residue * (own->gain + receiver->lambda), 1);
    for (uint32_t other = 0; other < receiver->layers; other++) {
      own->covariances[other] = is_doubtful(receiver, other) ? following * own->covariances[other] : 0;
      own->parts[other] = receiver->arrival->incremental ? 0 : following * own->parts[other];
    }
  }
  receiver->doubtful |= 1U << layer;
}

static void estimate_layer(const Receiver *receiver, uint32_t layer) {
  for (uint32_t i = 0; i < receiver->patch_count; i++)
    estimate(receiver, layer, i);
}

/* The information per symbol in this transmission alone. */
static float fresh_bits(const Receiver *receiver, uint32_t layer) {
  float bits = 0;
  for (uint32_t i = 0; i < receiver->patch_count; i++) {
    const SlPatch *patch = &receiver->patches[i];
    bits +=
        patch->share * (receiver->doubtful ? sl_alphabet_bits(receiver->alphabet, estimate_at(receiver, layer, i)->sinr)
                                           : stage_at(receiver, layer, patch)->bits);
  }
  return bits;
}

static float chased_bits(const Receiver *receiver, uint32_t layer) {
  add_copies(receiver, layer);
  const Sum *sums = &receiver->sums[layer * receiver->patch_count];
  float bits = 0;
  for (uint32_t i = 0; i < receiver->patch_count; i++)
    bits += receiver->patches[i].share * combined_bits(receiver, &sums[i]);
  return bits;
}

static void decode(Receiver *receiver, uint32_t first_layer, uint32_t layers, Ledger *ledger) {
  const SlAbstractArrival *arrival = receiver->arrival;
  const bool repeated = arrival->version->number > 1;
  const bool chased = repeated && !arrival->incremental;
  /* Most codeblocks pass at once, on what their stages say. */
  const bool estimated = chased || receiver->doubtful;
  float bits = 0;
  for (uint32_t layer = first_layer; layer < first_layer + layers; layer++) {
    if (estimated)
      estimate_layer(receiver, layer);
    bits += chased ? chased_bits(receiver, layer) : fresh_bits(receiver, layer);
  }
  if (repeated && arrival->incremental)
    ledger->later_bits += bits / (float)layers;
  else
    ledger->first_bits = bits / (float)layers;
  ledger->passed = ledger->first_bits + receiver->worth * ledger->later_bits >= ledger->needed_bits;
  if (ledger->passed)
    return;
  for (uint32_t layer = first_layer; layer < first_layer + layers; layer++) {
    if (!estimated)
      estimate_layer(receiver, layer);
    if (!repeated && !arrival->incremental)
      add_copies(receiver, layer);
  }
  if (first_layer > 0 && sl_receiver_cancels_codeblocks(arrival->link->receiver))
    leave_residues(receiver, first_layer);
}

static void receive_span(Receiver *receiver, uint32_t span) {
  const SlFormat *format = receiver->arrival->format;
  const SlCodeblock first = sl_format_codeblock(format, span * format->span_codeblocks);
  Ledger *ledgers = &receiver->ledgers[span * format->span_codeblocks];
  receiver->patch_count = sl_find_patches(format, &first, receiver->arrival->g, receiver->patches);
  receiver->doubtful = 0;
  for (uint32_t i = format->span_codeblocks; i-- > 0;)
    if (!ledgers[i].passed)
      decode(receiver, i, first.layers, &ledgers[i]);
  receiver->sums += (size_t)receiver->layers * receiver->patch_count;
}

static void open_ledgers(const Receiver *receiver) {
  const SlFormat *format = receiver->arrival->format;
  const SlWaterfall *waterfall = receiver->waterfall;
  const SlThreshold thresholds[] = {sl_waterfall_threshold(waterfall, &format->sizes[0]),
                                    sl_waterfall_threshold(waterfall, &format->sizes[1])};
  SlRandom random = receiver->arrival->random;
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    const SlThreshold *threshold = &thresholds[sl_format_codeblock(format, i).size - format->sizes];
    const double sinr_db = threshold->median_db + threshold->spread_db * sl_random_normal(&random);
    receiver->ledgers[i] = (Ledger){.needed_bits = sl_alphabet_bits(waterfall->first, (float)sl_from_db(sinr_db))};
  }
}

static float filter_lambda(const SlAbstractArrival *arrival) {
  const SlConstellation *constellation = &arrival->version->constellation;
  if (arrival->link->detector == SL_METRIC_MAP && constellation->nu > 0)
    return fmaxf((float)constellation->nu, SL_LEAST_LAMBDA);
  return (float)(1 / sl_assumed_energy(arrival->link, constellation));
}

static void find_room(SlAbstractLink *link, SlBuffer *memory, Receiver *receiver) {
  const SlFormat *format = receiver->arrival->format;
  const size_t places = receiver->places;
  const size_t patches = sl_most_patches(format, receiver->arrival->g);
  receiver->stages = sl_buffer_reserve(&link->stages, receiver->layers * places * sizeof(Stage));
  receiver->patches = sl_buffer_reserve(&link->patches, places * sizeof(SlPatch));
  receiver->estimates = sl_buffer_reserve(&link->estimates, receiver->layers * places * sizeof(Estimate));
  receiver->ledgers =
      sl_buffer_reserve(memory, format->codeblocks * sizeof(Ledger) + receiver->layers * patches * sizeof(Sum));
  receiver->sums = (Sum *)(receiver->ledgers + format->codeblocks);
}

SlReception sl_abstract_receive(SlAbstractLink *link, const SlAbstractArrival *arrival, SlBuffer *memory) {
  const SlFormat *format = arrival->format;
  const uint32_t number = arrival->version->number;
  const SlWaterfall *waterfall = find_waterfall(link, arrival);
  Receiver receiver = {.arrival = arrival,
                       .waterfall = waterfall,
                       .alphabet = sl_version_is_shaped(arrival->version) ? waterfall->first : waterfall->uniform,
                       .filters = link->filters,
                       .couplings = link->couplings.segment,
                       .layers = format->key.layers,
                       .tones = arrival->g->segment[0].count,
                       .places = arrival->g->segment[0].count * arrival->g->segments,
                       .lambda = filter_lambda(arrival),
                       .energy = (float)arrival->version->constellation.energy,
                       .worth = number > 1 ? (float)sl_waterfall_worth(waterfall, arrival->incremental, number) : 0};
  find_room(link, memory, &receiver);
  find_stages(&receiver);
  if (number == 1)
    open_ledgers(&receiver);
  for (uint32_t span = 0; span < format->spans; span++)
    receive_span(&receiver, span);

  SlReception reception = {0};
  for (uint32_t i = 0; i < format->codeblocks; i++)
    reception.codeblock_errors += !receiver.ledgers[i].passed;
  reception.ack = reception.intact = reception.codeblock_errors == 0;
  return reception;
}
