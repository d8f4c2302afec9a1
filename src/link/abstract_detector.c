#include "link/abstract_detector.h"

#include <float.h>

#include "mimo/algebra.h"
#include "mimo/receiver.h"

/* What the detector makes of one layer on one tone, in the terms of mimo/filter_kernel.h. */
typedef struct {
  float gain;
  float sinr_per_gain;
  float bits; /* once all the later layers are cancelled */
} Stage;

/* One layer's estimate on one patch. Once the layer has failed and its soft symbols are cancelled, the two arrays
 * describe the residue that those leave, in place of the estimate's error. */
typedef struct {
  float gain, believed_gain, sinr;
  float residue, believed_residue;          /* variances */
  float complex covariances[SL_MAX_LAYERS]; /* of the error with the residue of each later layer that failed */
  float complex parts[SL_MAX_LAYERS];       /* of each layer's symbol in the error; for chase combining alone */
} Estimate;

struct SlAbstractDetector {
  const SlAlphabet *alphabet;
  uint32_t layers, tones, places;
  float lambda, energy;
  SlFilters filters[SL_SLOT_SYMBOLS]; /* by segment */
  SlSlotMatrices couplings;           /* the forward filter times G */
  SlBuffer stages;                    /* by layer, segment and tone */

  /* Of the span in hand. */
  const SlPatch *patches;
  uint32_t patch_count;
  SlBuffer estimates; /* by layer and patch */
  uint32_t doubtful;  /* a bit for each layer that has residues */
  bool chased;
};

SlAbstractDetector *sl_abstract_detector_new(void) {
  return g_new0(SlAbstractDetector, 1);
}

void sl_abstract_detector_free(SlAbstractDetector *detector) {
  for (size_t i = 0; i < G_N_ELEMENTS(detector->filters); i++)
    sl_filters_clear(&detector->filters[i]);
  sl_slot_matrices_clear(&detector->couplings);
  sl_buffer_clear(&detector->stages);
  sl_buffer_clear(&detector->estimates);
  g_free(detector);
}

static float complex entry(const SlMatrices *matrices, uint32_t row, uint32_t col, uint32_t index) {
  return __builtin_complex(sl_matrices_re(matrices, row, col)[index], sl_matrices_im(matrices, row, col)[index]);
}

static float power(float complex value) {
  return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

/* The filter takes the uncancelled layers to have an energy of 1 / lambda, which may not be the truth. */
static Stage make_stage(const SlAbstractDetector *detector, const SlFilters *filters, uint32_t layer, uint32_t tone) {
  const float gain = MAX(sl_filter_gains(filters, layer)[tone], SL_LEAST_PRECISION);
  const float diagonal = gain + detector->lambda;
  float noise = 0;
  for (uint32_t antenna = 0; antenna < filters->forward.cols; antenna++)
    noise += power(entry(&filters->forward, layer, antenna, tone));
  const float noise_share = CLAMP(noise * diagonal * (diagonal / gain), 0, 1);
  const float sinr_per_gain =
      (float)detector->alphabet->energy / (noise_share + detector->energy * detector->lambda * (1 - noise_share));
  return (Stage){gain, sinr_per_gain, sl_alphabet_bits(detector->alphabet, gain * sinr_per_gain)};
}

static float filter_lambda(const SlLinkSettings *link, const SlConstellation *constellation) {
  if (link->detector == SL_METRIC_MAP && constellation->nu > 0)
    return fmaxf((float)constellation->nu, SL_LEAST_LAMBDA);
  return (float)(1 / sl_assumed_energy(link, constellation));
}

void sl_abstract_detector_start(SlAbstractDetector *detector, const SlLinkSettings *link, const SlVersion *version,
                                const SlAlphabet *alphabet, const SlSlotMatrices *g) {
  detector->alphabet = alphabet;
  detector->layers = g->segment[0].cols;
  detector->tones = g->segment[0].count;
  detector->places = detector->tones * g->segments;
  detector->lambda = filter_lambda(link, &version->constellation);
  detector->energy = (float)version->constellation.energy;
  const SlFilterKind kind = sl_receiver_cancels(link->receiver) ? SL_FILTER_NATURAL : SL_FILTER_LINEAR;
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    SlFilters *filters = &detector->filters[segment];
    sl_filters_design(filters, kind, detector->lambda, &g->segment[segment]);
    sl_matrices_multiply(&filters->forward, &g->segment[segment], 1, &detector->couplings.segment[segment]);
  }
  const size_t count = (size_t)detector->layers * detector->places;
  sl_buffer_reserve(&detector->estimates, count * sizeof(Estimate));
  Stage *stage = sl_buffer_reserve(&detector->stages, count * sizeof *stage);
  for (uint32_t layer = 0; layer < detector->layers; layer++)
    for (uint32_t segment = 0; segment < g->segments; segment++)
      for (uint32_t tone = 0; tone < detector->tones; tone++)
        *stage++ = make_stage(detector, &detector->filters[segment], layer, tone);
}

void sl_abstract_detector_enter(SlAbstractDetector *detector, const SlPatch *patches, uint32_t count) {
  detector->patches = patches;
  detector->patch_count = count;
  detector->doubtful = 0;
  detector->chased = false;
}

static const Stage *stage_at(const SlAbstractDetector *detector, uint32_t layer, const SlPatch *patch) {
  const Stage *stages = detector->stages.data;
  return &stages[layer * detector->places + patch->segment * detector->tones + patch->tone];
}

static float complex feedback_at(const SlAbstractDetector *detector, uint32_t layer, uint32_t later,
                                 const SlPatch *patch) {
  return entry(&detector->filters[patch->segment].feedback, layer, later, patch->tone);
}

static Estimate *estimate_at(const SlAbstractDetector *detector, uint32_t layer, uint32_t patch) {
  Estimate *estimates = detector->estimates.data;
  return &estimates[layer * detector->patch_count + patch];
}

static bool is_doubtful(const SlAbstractDetector *detector, uint32_t layer) {
  return detector->doubtful >> layer & 1;
}

static float gain_at(const SlAbstractDetector *detector, const Stage *stage, float added_variance) {
  const float growth = added_variance * (stage->gain + detector->lambda);
  return MAX((stage->gain - detector->lambda * growth) / (1 + growth), SL_LEAST_PRECISION);
}

/* What the failed layers leave adds to the variance of this layer's estimate. The detector takes their residues to be
 * unrelated, but each has fed into the next, so the true variance differs. */
static Estimate *estimate(const SlAbstractDetector *detector, uint32_t layer, uint32_t i) {
  const SlPatch *patch = &detector->patches[i];
  Estimate *own = estimate_at(detector, layer, i);
  float complex feedback[SL_MAX_LAYERS];
  for (uint32_t later = layer + 1; detector->doubtful >> later; later++)
    feedback[later] = feedback_at(detector, layer, later, patch);
  float believed = 0;
  float variance = 0;
  for (uint32_t later = layer + 1; detector->doubtful >> later; later++) {
    if (!is_doubtful(detector, later))
      continue;
    const Estimate *failed = estimate_at(detector, later, i);
    float complex covariance = -feedback[later] * failed->residue;
    for (uint32_t other = layer + 1; detector->doubtful >> other; other++)
      if (is_doubtful(detector, other) && other != later)
        covariance -= feedback[other] * (other < later ? estimate_at(detector, other, i)->covariances[later]
                                                       : conjf(failed->covariances[other]));
    own->covariances[later] = covariance;
    variance -= crealf(covariance * conjf(feedback[later]));
    believed += power(feedback[later]) * failed->believed_residue;
  }
  const Stage *stage = stage_at(detector, layer, patch);
  own->gain = gain_at(detector, stage, MAX(variance, 0));
  own->believed_gain = gain_at(detector, stage, believed);
  own->sinr = own->gain * stage->sinr_per_gain;
  return own;
}

float sl_abstract_detector_bits(SlAbstractDetector *detector, uint32_t layer) {
  float bits = 0;
  for (uint32_t i = 0; i < detector->patch_count; i++) {
    const SlPatch *patch = &detector->patches[i];
    bits +=
        patch->share * (detector->doubtful ? sl_alphabet_bits(detector->alphabet, estimate(detector, layer, i)->sinr)
                                           : stage_at(detector, layer, patch)->bits);
  }
  return bits;
}

/* How much of each layer's symbol is in the error of this layer's estimate. */
static void find_parts(const SlAbstractDetector *detector, uint32_t layer, uint32_t i) {
  float complex *parts = estimate_at(detector, layer, i)->parts;
  const SlPatch *patch = &detector->patches[i];
  const uint32_t uncancelled = detector->filters->kind == SL_FILTER_LINEAR ? detector->layers : layer + 1;
  for (uint32_t other = 0; other < detector->layers; other++)
    parts[other] =
        other < uncancelled ? entry(&detector->couplings.segment[patch->segment], layer, other, patch->tone) : 0;
  parts[layer] -= 1;
  for (uint32_t later = layer + 1; detector->doubtful >> later; later++) {
    if (!is_doubtful(detector, later))
      continue;
    const float complex feedback = feedback_at(detector, layer, later, patch);
    for (uint32_t other = 0; other < detector->layers; other++)
      parts[other] -= feedback * estimate_at(detector, later, i)->parts[other];
  }
}

/* The sum of one layer's estimates on one patch under chase combining, each weighed as its LLRs are. The noise is new
 * each time, but the other layers repeat their symbols, so their interference adds up in amplitude. */
typedef struct {
  float signal, noise;
  SlCopies copies;
  float complex crosstalk[SL_MAX_LAYERS];
} Sum;

static void add_copy(const SlAbstractDetector *detector, uint32_t layer, uint32_t i, Sum *sum) {
  const Estimate *own = estimate(detector, layer, i);
  find_parts(detector, layer, i);
  const float weight = own->believed_gain + detector->lambda;
  const float signal = weight * own->gain / (own->gain + detector->lambda);
  float noise = (float)detector->alphabet->energy * signal * (signal / own->sinr);
  for (uint32_t other = 0; other < detector->layers; other++) {
    const float complex crosstalk = other == layer ? 0 : weight * own->parts[other];
    sum->crosstalk[other] += crosstalk;
    noise -= detector->energy * power(crosstalk);
  }
  sum->signal += signal;
  sum->noise += MAX(noise, 0);
  sl_copies_add(&sum->copies, detector->alphabet, own->sinr);
}

float sl_abstract_detector_chased_bits(SlAbstractDetector *const *detectors, uint32_t count, uint32_t layer,
                                       const SlChaseYield *yield) {
  const SlAbstractDetector *first = detectors[0];
  for (uint32_t copy = 0; copy < count; copy++)
    detectors[copy]->chased = true;
  float bits = 0;
  for (uint32_t i = 0; i < first->patch_count; i++) {
    Sum sum = {0};
    for (uint32_t copy = 0; copy < count; copy++)
      add_copy(detectors[copy], layer, i, &sum);
    float variance = sum.noise + FLT_MIN;
    for (uint32_t other = 0; other < first->layers; other++)
      variance += first->energy * power(sum.crosstalk[other]);
    const float sinr = (float)first->alphabet->energy * sum.signal * (sum.signal / variance);
    bits += first->patches[i].share * sl_copies_bits(&sum.copies, first->alphabet, sinr, yield);
  }
  return bits;
}

/* A soft symbol's share of the estimate's variance is also how closely it follows the estimate's error. */
void sl_abstract_detector_fail(SlAbstractDetector *detector, uint32_t layer) {
  const SlAlphabet *alphabet = detector->alphabet;
  const bool estimated = detector->chased || detector->doubtful;
  for (uint32_t i = 0; i < detector->patch_count; i++) {
    Estimate *own = estimated ? estimate_at(detector, layer, i) : estimate(detector, layer, i);
    own->residue = MIN(sl_alphabet_soft_variance(alphabet, own->sinr), detector->energy);
    own->believed_residue = sl_alphabet_soft_variance(alphabet, own->believed_gain * (float)alphabet->energy);
    const float following = MIN(own->residue * (own->gain + detector->lambda), 1);
    for (uint32_t other = 0; other < detector->layers; other++) {
      own->covariances[other] = is_doubtful(detector, other) ? following * own->covariances[other] : 0;
      own->parts[other] = detector->chased ? following * own->parts[other] : 0;
    }
  }
  detector->doubtful |= 1U << layer;
}
