#include "detection/filter_kernel.h"

#include "detection/lanes.h"

/* The factors of one vector of subcarriers. */
typedef struct {
  uint32_t rx, stages;
  const float *lambdas;
  /* Column j has rx + j + 1 rows. Below row rx, the columns over their diagonals are sqrt(lambda) R^-1 diag(R)^-1. */
  Vc columns[SL_MAX_LAYERS][SL_MAX_RX + SL_MAX_LAYERS];
  Vc feedback[SL_MAX_LAYERS][SL_MAX_LAYERS];
  Vf gains[SL_MAX_LAYERS];
  Vf reciprocals[SL_MAX_LAYERS]; /* of the diagonals, gain + lambda */
  Vf layers[SL_MAX_LAYERS];
} Factors;

SL_INLINE Vf squared_length(const Vc *vector, uint32_t length) {
  Vc sums = {0};
  for (uint32_t i = 0; i < length; i++)
    sums = (Vc){sums.re + vector[i].re * vector[i].re, sums.im + vector[i].im * vector[i].im};
  return sums.re + sums.im;
}

/* Takes from `vector` its part along `axis`, and returns how many times `axis` that was. */
SL_INLINE Vc project_out(const Vc *axis, Vf reciprocal, uint32_t length, Vc *vector) {
  Vc along = {0};
  Vc across = {0};
  for (uint32_t i = 0; i < length; i++) {
    along = (Vc){along.re + axis[i].re * vector[i].re, along.im + axis[i].re * vector[i].im};
    across = (Vc){across.re + axis[i].im * vector[i].im, across.im + axis[i].im * vector[i].re};
  }
  const Vc share = vc_scale((Vc){along.re + across.re, along.im - across.im}, reciprocal);
  for (uint32_t i = 0; i < length; i++)
    vector[i] = vc_mul_sub(vector[i], share, axis[i]);
  return share;
}

/* Spare lanes get a channel of zero, whatever the batch holds there. */
static void load_natural(const SlMatrices *g, size_t k, const SlLambdas *lambdas, Factors *factors) {
  const SlMatrices channels = *g;
  factors->rx = channels.rows;
  factors->stages = channels.cols;
  factors->lambdas = lambdas->of;
  for (uint32_t layer = 0; layer < channels.cols; layer++) {
    factors->layers[layer] = vf_splat((float)layer);
    for (uint32_t row = 0; row < channels.rows; row++)
      factors->columns[layer][row] = vc_entry_or_zero(&channels, k, row, layer);
  }
}

/* Modified Gram-Schmidt. One pass gets R right. Filters need a second: after one, a weak column still leans towards
 * the strong ones, and at a high SNR their signals leak through. */
static void factor(Factors *factors, uint32_t passes) {
  const uint32_t rx = factors->rx;
  for (uint32_t j = 0; j < factors->stages; j++) {
    Vc *column = factors->columns[j];
    for (uint32_t i = 0; i < j; i++) {
      column[rx + i] = (Vc){0};
      factors->feedback[i][j] = project_out(factors->columns[i], factors->reciprocals[i], rx + i + 1, column);
    }
    for (uint32_t i = 0; passes > 1 && i < j; i++) {
      const Vc share = project_out(factors->columns[i], factors->reciprocals[i], rx + i + 1, column);
      factors->feedback[i][j].re += share.re;
      factors->feedback[i][j].im += share.im;
    }
    factors->gains[j] = squared_length(column, rx + j);
    factors->reciprocals[j] = 1.0F / (factors->gains[j] + factors->lambdas[j]);
    column[rx + j] = (Vc){vf_sqrt(vf_splat(factors->lambdas[j])), {0}};
  }
}

/* The squared length of a layer's row of R^-1 is its mean squared error, and projecting one row out of the others
 * leaves them as they are once that layer is cancelled. */
static void sort_layers(Factors *factors) {
  const uint32_t stages = factors->stages;
  Vc rows[SL_MAX_LAYERS][SL_MAX_LAYERS];
  for (uint32_t j = 0; j < stages; j++) {
    const Vf scale = vf_sqrt(factors->reciprocals[j] / factors->lambdas[j]);
    for (uint32_t i = 0; i < stages; i++)
      rows[i][j] = i <= j ? vc_scale(factors->columns[j][factors->rx + i], scale) : (Vc){0};
  }
  for (uint32_t stage = stages - 1; stage > 0; stage--) {
    Vf error = squared_length(rows[stage], stages);
    for (uint32_t rival = 0; rival < stage; rival++) {
      const Vf rival_error = squared_length(rows[rival], stages);
      const Vi better = rival_error < error;
      const Vf layer = factors->layers[stage];
      factors->layers[stage] = vf_select(better, factors->layers[rival], layer);
      factors->layers[rival] = vf_select(better, layer, factors->layers[rival]);
      for (uint32_t j = 0; j < stages; j++) {
        const Vc entry = rows[stage][j];
        rows[stage][j] = vc_select(better, rows[rival][j], entry);
        rows[rival][j] = vc_select(better, entry, rows[rival][j]);
      }
      error = vf_min(error, rival_error);
    }
    const Vf reciprocal = 1.0F / vf_max(error, vf_splat(1e-36F));
    for (uint32_t rest = 0; rest < stage; rest++)
      project_out(rows[stage], reciprocal, stages, rows[rest]);
  }
}

static void load_sorted(const SlMatrices *g, size_t k, Factors *factors) {
  const Vi used = vi_first(g->count - k);
  for (uint32_t stage = 0; stage < g->cols; stage++) {
    for (uint32_t row = 0; row < g->rows; row++) {
      Vc entry = {0};
      for (uint32_t layer = 0; layer < g->cols; layer++)
        entry = vc_select(used & (factors->layers[stage] == (float)layer), vc_entry(g, k, row, layer), entry);
      factors->columns[stage][row] = entry;
    }
  }
}

/* The gain of a layer when the later ones are not cancelled, but add their share to its mean squared error. */
static Vf linear_gain(const Factors *factors, uint32_t layer) {
  Vf added = {0};
  for (uint32_t j = layer + 1; j < factors->stages; j++)
    added += vc_norm2(factors->columns[j][factors->rx + layer]) * factors->reciprocals[j];
  const Vf signal = factors->gains[layer] * factors->reciprocals[layer] - added;
  const float lambda = factors->lambdas[layer];
  return lambda * vf_max(signal, (Vf){0}) / (lambda * factors->reciprocals[layer] + added);
}

/* The rows of R^-1 Q^H. */
static void store_linear(const Factors *factors, size_t k, SlFilters *filters) {
  for (uint32_t layer = 0; layer < factors->stages; layer++) {
    const Vf unscale = 1.0F / vf_sqrt(vf_splat(factors->lambdas[layer]));
    vf_store(sl_filter_gains(filters, layer) + k, linear_gain(factors, layer));
    for (uint32_t row = 0; row < factors->rx; row++) {
      Vc tap = {0};
      for (uint32_t j = layer; j < factors->stages; j++)
        tap = vc_mul_add(tap, vc_scale(factors->columns[j][factors->rx + layer], factors->reciprocals[j]),
                         vc_conj(factors->columns[j][row]));
      vc_set_entry(&filters->forward, k, layer, row, vc_scale(tap, unscale));
    }
  }
}

static void store_successive(const Factors *factors, size_t k, SlFilters *filters) {
  for (uint32_t stage = 0; stage < factors->stages; stage++) {
    vf_store(sl_filter_gains(filters, stage) + k, factors->gains[stage]);
    for (uint32_t row = 0; row < factors->rx; row++)
      vc_set_entry(&filters->forward, k, stage, row,
                   vc_scale(vc_conj(factors->columns[stage][row]), factors->reciprocals[stage]));
    for (uint32_t later = stage + 1; later < factors->stages; later++)
      vc_set_entry(&filters->feedback, k, stage, later, factors->feedback[stage][later]);
  }
}

static void design(const SlMatrices *g, SlFilters *filters) {
  SlFilters out = *filters; /* a copy, which the stores cannot alias */
  for (size_t k = 0; k < g->count; k += SL_LANES) {
    Factors factors;
    load_natural(g, k, &out.lambdas, &factors);
    if (out.kind == SL_FILTER_SORTED) {
      factor(&factors, 1);
      sort_layers(&factors);
      load_sorted(g, k, &factors);
    }
    factor(&factors, 2);
    if (out.kind == SL_FILTER_LINEAR)
      store_linear(&factors, k, &out);
    else
      store_successive(&factors, k, &out);
    for (uint32_t stage = 0; stage < factors.stages; stage++)
      vf_store(sl_filter_layers(&out, stage) + k, factors.layers[stage]);
  }
}

static void capacities(const SlMatrices *g, float energy, bool cancellation, SlMatrices *bits) {
  const SlLambdas lambdas = sl_lambdas_alike(1 / energy);
  for (size_t k = 0; k < g->count; k += SL_LANES) {
    Factors factors;
    load_natural(g, k, &lambdas, &factors);
    factor(&factors, 1);
    for (uint32_t layer = 0; layer < factors.stages; layer++) {
      const Vf gain = cancellation ? factors.gains[layer] : linear_gain(&factors, layer);
      vc_set_entry(bits, k, 0, layer, (Vc){vf_log2(1.0F + energy * gain), {0}});
    }
  }
}

/* The products of a row of taps with the streams of a grid, as pointers to the first of each. */
typedef struct {
  const float *taps, *samples;
  size_t tap_stride, sample_stride;
  uint32_t count;
} Terms;

SL_INLINE Terms terms(const SlMatrices *taps, uint32_t stage, uint32_t from, const SlGrid *grid, size_t first) {
  if (from >= taps->cols)
    return (Terms){0};
  return (Terms){sl_matrices_re(taps, stage, from), sl_grid_re(grid, from) + first, taps->stride, grid->stride,
                 taps->cols - from};
}

SL_INLINE Vc sum_terms(Terms list, size_t k) {
  Vc sum = {0};
  for (size_t i = 0; i < list.count; i++) {
    const float *tap = list.taps + 2 * i * list.tap_stride + k;
    const float *sample = list.samples + 2 * i * list.sample_stride + k;
    sum = vc_mul_add(sum, vc_load(tap, tap + list.tap_stride), vc_load(sample, sample + list.sample_stride));
  }
  return sum;
}

/* The variance that doubtful decisions leave in a stage's estimate. */
SL_INLINE Vf residue(const SlFilters *filters, const SlEvidence *evidence, uint32_t stage, size_t first, size_t k) {
  Vf sum = {0};
  for (uint32_t later = stage + 1; later < filters->feedback.cols; later++)
    if (evidence->doubtful >> later & 1)
      sum += vc_norm2(vc_entry(&filters->feedback, k, stage, later)) *
             vf_load(sl_grid_re(evidence->variances, later) + first + k);
  return sum;
}

static void equalise(const SlFilters *filters, const SlEvidence *evidence, uint32_t stage, size_t first,
                     SlBeliefs beliefs) {
  const uint32_t first_fed_back = filters->kind == SL_FILTER_LINEAR ? SL_MAX_LAYERS : stage + 1;
  const Terms forward = terms(&filters->forward, stage, 0, evidence->y, first);
  const Terms feedback = terms(&filters->feedback, stage, first_fed_back, evidence->decided, first);
  const float *gains = sl_filter_gains(filters, stage);
  const float lambda = filters->lambdas.of[stage];
  const float nu = evidence->nu[stage];
  const bool doubts = evidence->doubtful != 0;
  const size_t count = filters->forward.count;
  for (size_t k = 0; k < count; k += SL_LANES) {
    const Vc received = sum_terms(forward, k);
    const Vc known = sum_terms(feedback, k);
    Vf gain = vf_load(gains + k);
    Vf diagonal = gain + lambda;
    if (doubts) {
      const Vf widening = diagonal * residue(filters, evidence, stage, first, k);
      const Vf shrinkage = 1.0F / (1.0F + widening);
      gain = (gain - lambda * widening) * shrinkage;
      diagonal *= shrinkage;
    }
    const Vf precision = vf_max(gain + nu, vf_splat(SL_LEAST_PRECISION));
    const Vc centre = vc_scale((Vc){received.re - known.re, received.im - known.im}, diagonal / precision);
    vc_store(beliefs.re + first + k, beliefs.im + first + k, centre);
    vf_store(beliefs.precision + first + k, precision);
  }
}

static void unsort(const SlFilters *filters, uint32_t layer, size_t first, const float *from, size_t stride,
                   float *to) {
  const SlFilters in = *filters;
  for (size_t k = 0; k < in.stages.count; k += SL_LANES) {
    Vf value = vf_load(from + first + k);
    for (uint32_t stage = 1; stage < in.stages.cols; stage++)
      value = vf_select(vf_load(sl_filter_layers(&in, stage) + k) == (float)layer,
                        vf_load(from + stage * stride + first + k), value);
    vf_store(to + first + k, value);
  }
}

const SlFilterKernels SL_KERNEL_TABLE(sl_filter_kernels) = {
    .design = design, .capacities = capacities, .equalise = equalise, .unsort = unsort};
