#include "abstract/detector.h"

#include "detection/receiver.h"

/* What the detector makes of one layer on one tone, in the terms of detection/filter_kernel.h. */
typedef struct {
  float gain;
  float sinr_per_gain;
} Stage;

/* One layer's estimate on one tone. Once the layer has failed and its soft symbols are cancelled, the covariances
 * describe the residue that those leave, in place of the estimate's error. */
typedef struct {
  float gain, believed_gain, sinr;
  float residue, believed_residue;          /* variances */
  float complex covariances[SL_MAX_LAYERS]; /* of the error with the residue of each later layer that failed */
} Estimate;

struct SlAbstractDetector {
  SlAbstractLayer sent[SL_MAX_LAYERS];
  uint32_t layers, segments, tones, places;
  SlLambdas lambdas;
  float misjudged[SL_MAX_LAYERS]; /* for each layer: the energy of those that it meets, over what its filter assumes */
  SlFilters filters[SL_SLOT_SYMBOLS]; /* by segment */
  SlBuffer stages;                    /* by layer, segment and tone */
  SlBuffer sums; /* by layer and segment: running sums of the information once all later layers are cancelled */

  /* Of the REs in hand. */
  const SlToneRuns *runs;
  const SlToneWeight *weights; /* once a layer has failed */
  uint32_t weight_count;
  SlBuffer estimates; /* by layer and weighted tone */
  uint32_t doubtful;  /* a bit for each layer that has residues */
};

SlAbstractDetector *sl_abstract_detector_new(void) {
  return g_new0(SlAbstractDetector, 1);
}

void sl_abstract_detector_free(SlAbstractDetector *detector) {
  for (size_t i = 0; i < G_N_ELEMENTS(detector->filters); i++)
    sl_filters_clear(&detector->filters[i]);
  sl_buffer_clear(&detector->stages);
  sl_buffer_clear(&detector->sums);
  sl_buffer_clear(&detector->estimates);
  g_free(detector);
}

static float complex entry(const SlMatrices *matrices, uint32_t row, uint32_t col, uint32_t index) {
  return __builtin_complex(sl_matrices_re(matrices, row, col)[index], sl_matrices_im(matrices, row, col)[index]);
}

static float power(float complex value) {
  return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

/* The filter takes the uncancelled layers to have an energy of 1 / lambda, which may not be the truth. This is the true
 * variance of its output over the one believed. */
static float variance_ratio(const SlAbstractDetector *detector, const SlFilters *filters, uint32_t layer, uint32_t tone,
                            float gain) {
  const float diagonal = gain + detector->lambdas.of[layer];
  float noise = 0;
  for (uint32_t antenna = 0; antenna < filters->forward.cols; antenna++)
    noise += power(entry(&filters->forward, layer, antenna, tone));
  const float noise_share = CLAMP(noise * diagonal * (diagonal / gain), 0, 1);
  return noise_share + detector->misjudged[layer] * (1 - noise_share);
}

/* LLRs that are scaled for the believed variance are worth less than the true SINR: 2 - ratio, not 1 / ratio. */
static void make_stages(const SlAbstractDetector *detector, const SlFilters *filters, uint32_t layer, Stage *stages,
                        float *sums) {
  const SlAlphabet *alphabet = detector->sent[layer].alphabet;
  const float *gains = sl_filter_gains(filters, layer);
  const float energy = (float)alphabet->energy;
  const bool misjudges = fabsf(detector->misjudged[layer] - 1) > 1e-3F;
  for (uint32_t tone = 0; tone < detector->tones; tone++) {
    const float gain = MAX(gains[tone], SL_LEAST_PRECISION);
    const float ratio = misjudges ? variance_ratio(detector, filters, layer, tone, gain) : 1;
    stages[tone] = (Stage){gain, energy * MAX(2 - ratio, 0)};
  }
  sums[0] = 0;
  for (uint32_t tone = 0; tone < detector->tones; tone++)
    sums[tone + 1] = sums[tone] + sl_alphabet_bits(alphabet, stages[tone].gain * stages[tone].sinr_per_gain);
}

static float filter_lambda(const SlLinkSettings *link, const SlConstellation *constellation) {
  if (link->detector == SL_METRIC_MAP && constellation->nu > 0)
    return fmaxf((float)constellation->nu, SL_LEAST_LAMBDA);
  return (float)(1 / sl_assumed_energy(link, constellation));
}

/* Where the layers that one meets are misjudged unequally, their mean stands for them all. */
static float misjudged_energy(const SlAbstractDetector *detector, uint32_t layer, uint32_t uncancelled) {
  float sum = 0;
  uint32_t count = 0;
  for (uint32_t other = 0; other < uncancelled; other++) {
    if (other == layer)
      continue;
    sum += (float)detector->sent[other].constellation.energy * detector->lambdas.of[other];
    count++;
  }
  return count > 0 ? sum / (float)count : 1;
}

void sl_abstract_detector_start(SlAbstractDetector *detector, const SlLinkSettings *link, const SlAbstractLayer *layers,
                                const SlSlotMatrices *g) {
  detector->layers = g->segment[0].cols;
  detector->segments = g->segments;
  detector->tones = g->segment[0].count;
  detector->places = detector->tones * g->segments;
  for (uint32_t layer = 0; layer < detector->layers; layer++) {
    detector->sent[layer] = layers[layer];
    detector->lambdas.of[layer] = filter_lambda(link, &layers[layer].constellation);
  }
  const SlFilterKind kind = sl_receiver_cancels(link->receiver) ? SL_FILTER_NATURAL : SL_FILTER_LINEAR;
  for (uint32_t layer = 0; layer < detector->layers; layer++)
    detector->misjudged[layer] = misjudged_energy(detector, layer, kind == SL_FILTER_LINEAR ? detector->layers : layer);
  for (uint32_t segment = 0; segment < g->segments; segment++)
    sl_filters_design(&detector->filters[segment], kind, detector->lambdas, &g->segment[segment]);
  const size_t count = (size_t)detector->layers * detector->places;
  sl_buffer_reserve(&detector->estimates, count * sizeof(Estimate));
  Stage *stages = sl_buffer_reserve(&detector->stages, count * sizeof *stages);
  float *sums = sl_buffer_reserve(&detector->sums, (count + (size_t)detector->layers * g->segments) * sizeof *sums);
  for (uint32_t layer = 0; layer < detector->layers; layer++) {
    for (uint32_t segment = 0; segment < g->segments; segment++) {
      make_stages(detector, &detector->filters[segment], layer, stages, sums);
      stages += detector->tones;
      sums += detector->tones + 1;
    }
  }
}

void sl_abstract_detector_enter(SlAbstractDetector *detector, const SlToneRuns *runs) {
  detector->runs = runs;
  detector->doubtful = 0;
}

static const Stage *stage_at(const SlAbstractDetector *detector, uint32_t layer, const SlToneWeight *weight) {
  const Stage *stages = detector->stages.data;
  return &stages[layer * detector->places + weight->segment * detector->tones + weight->tone];
}

static float complex feedback_at(const SlAbstractDetector *detector, uint32_t layer, uint32_t later,
                                 const SlToneWeight *weight) {
  return entry(&detector->filters[weight->segment].feedback, layer, later, weight->tone);
}

static Estimate *estimate_at(const SlAbstractDetector *detector, uint32_t layer, uint32_t weight) {
  Estimate *estimates = detector->estimates.data;
  return &estimates[layer * detector->weight_count + weight];
}

static bool is_doubtful(const SlAbstractDetector *detector, uint32_t layer) {
  return detector->doubtful >> layer & 1;
}

static float gain_at(const Stage *stage, float lambda, float added_variance) {
  const float growth = added_variance * (stage->gain + lambda);
  return MAX((stage->gain - lambda * growth) / (1 + growth), SL_LEAST_PRECISION);
}

/* What the failed layers leave adds to the variance of this layer's estimate. The detector takes their residues to be
 * unrelated, but each has fed into the next, so the true variance differs. */
static Estimate *estimate(const SlAbstractDetector *detector, uint32_t layer, uint32_t i) {
  const SlToneWeight *weight = &detector->weights[i];
  Estimate *own = estimate_at(detector, layer, i);
  float complex feedback[SL_MAX_LAYERS];
  for (uint32_t later = layer + 1; detector->doubtful >> later; later++)
    feedback[later] = feedback_at(detector, layer, later, weight);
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
  const Stage *stage = stage_at(detector, layer, weight);
  own->gain = gain_at(stage, detector->lambdas.of[layer], MAX(variance, 0));
  own->believed_gain = gain_at(stage, detector->lambdas.of[layer], believed);
  own->sinr = own->gain * stage->sinr_per_gain;
  return own;
}

static float doubtful_bits(const SlAbstractDetector *detector, uint32_t layer) {
  float bits = 0;
  for (uint32_t i = 0; i < detector->weight_count; i++)
    bits += detector->weights[i].share *
            sl_alphabet_bits(detector->sent[layer].alphabet, estimate(detector, layer, i)->sinr);
  return bits;
}

float sl_abstract_detector_bits(SlAbstractDetector *detector, uint32_t layer) {
  if (detector->doubtful)
    return doubtful_bits(detector, layer);
  const float *sums = detector->sums.data;
  return sl_tone_runs_mean(detector->runs, sums + (size_t)layer * (detector->places + detector->segments),
                           detector->tones);
}

/* A soft symbol's share of the estimate's variance is also how closely it follows the estimate's error. */
void sl_abstract_detector_fail(SlAbstractDetector *detector, uint32_t layer, const SlToneWeight *weights,
                               uint32_t count) {
  detector->weights = weights;
  detector->weight_count = count;
  const SlAlphabet *alphabet = detector->sent[layer].alphabet;
  for (uint32_t i = 0; i < detector->weight_count; i++) {
    Estimate *own = estimate(detector, layer, i);
    own->residue =
        MIN(sl_alphabet_soft_variance(alphabet, own->sinr), (float)detector->sent[layer].constellation.energy);
    own->believed_residue = sl_alphabet_soft_variance(alphabet, own->believed_gain * (float)alphabet->energy);
    const float following = MIN(own->residue * (own->gain + detector->lambdas.of[layer]), 1);
    for (uint32_t other = 0; other < detector->layers; other++)
      own->covariances[other] = is_doubtful(detector, other) ? following * own->covariances[other] : 0;
  }
  detector->doubtful |= 1U << layer;
}
