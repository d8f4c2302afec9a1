#include <math.h>

#include "detection/filter_kernel.h"

/* One channel of a batch, with its columns in a chosen order. */
typedef struct {
  const SlMatrices *g;
  size_t index;
  const SlLambdas *lambdas;
  uint32_t layers[SL_MAX_LAYERS];
} Channel;

typedef struct {
  double complex columns[SL_MAX_LAYERS][SL_MAX_RX + SL_MAX_LAYERS]; /* orthogonal, but not of unit length */
  double complex feedback[SL_MAX_LAYERS][SL_MAX_LAYERS];
  double gains[SL_MAX_LAYERS];
} Factors;

static Channel natural_channel(const SlMatrices *g, size_t index, const SlLambdas *lambdas) {
  Channel channel = {.g = g, .index = index, .lambdas = lambdas};
  for (uint32_t stage = 0; stage < g->cols; stage++)
    channel.layers[stage] = stage;
  return channel;
}

static Channel swapped(Channel channel, uint32_t a, uint32_t b) {
  const uint32_t layer = channel.layers[a];
  channel.layers[a] = channel.layers[b];
  channel.layers[b] = layer;
  return channel;
}

static double lambda_at(const Channel *channel, uint32_t stage) {
  return (double)channel->lambdas->of[channel->layers[stage]];
}

static double complex inner_product(const double complex *a, const double complex *b, uint32_t length) {
  double complex sum = 0;
  for (uint32_t row = 0; row < length; row++)
    sum += conj(a[row]) * b[row];
  return sum;
}

/* Modified Gram-Schmidt. */
static Factors factor(const Channel *channel) {
  const uint32_t rx = channel->g->rows;
  Factors factors = {0};
  for (uint32_t j = 0; j < channel->g->cols; j++) {
    double complex *column = factors.columns[j];
    for (uint32_t row = 0; row < rx; row++)
      column[row] = sl_matrices_get(channel->g, channel->index, row, channel->layers[j]);
    for (uint32_t i = 0; i < j; i++) {
      factors.feedback[i][j] =
          inner_product(factors.columns[i], column, rx + j) / (factors.gains[i] + lambda_at(channel, i));
      for (uint32_t row = 0; row < rx + j; row++)
        column[row] -= factors.feedback[i][j] * factors.columns[i][row];
    }
    factors.gains[j] = creal(inner_product(column, column, rx + j));
    column[rx + j] = sqrt(lambda_at(channel, j));
  }
  return factors;
}

/* The factors with a layer moved to the stage that is detected first. */
static Factors factor_for_linear(const Channel *channel, uint32_t layer) {
  const Channel moved = swapped(*channel, layer, channel->g->cols - 1);
  return factor(&moved);
}

static Channel sorted(Channel channel) {
  for (uint32_t stage = channel.g->cols - 1; stage > 0; stage--) {
    for (uint32_t rival = 0; rival < stage; rival++) {
      const Channel other = swapped(channel, rival, stage);
      if (factor(&other).gains[stage] > factor(&channel).gains[stage])
        channel = other;
    }
  }
  return channel;
}

static void store_stage(const Factors *factors, uint32_t column, size_t index, uint32_t stage, SlFilters *filters) {
  const double diagonal = factors->gains[column] + (double)filters->lambdas.of[stage];
  sl_filter_gains(filters, stage)[index] = (float)factors->gains[column];
  for (uint32_t row = 0; row < filters->forward.cols; row++)
    sl_matrices_set(&filters->forward, index, stage, row, conj(factors->columns[column][row]) / diagonal);
  for (uint32_t later = column + 1; later < filters->feedback.cols; later++)
    sl_matrices_set(&filters->feedback, index, stage, later, factors->feedback[column][later]);
}

static void design(const SlMatrices *g, SlFilters *filters) {
  const bool linear = filters->kind == SL_FILTER_LINEAR;
  for (size_t index = 0; index < g->count; index++) {
    Channel channel = natural_channel(g, index, &filters->lambdas);
    if (filters->kind == SL_FILTER_SORTED)
      channel = sorted(channel);
    Factors factors = factor(&channel);
    for (uint32_t stage = 0; stage < g->cols; stage++) {
      if (linear)
        factors = factor_for_linear(&channel, stage);
      store_stage(&factors, linear ? g->cols - 1 : stage, index, stage, filters);
      sl_filter_layers(filters, stage)[index] = (float)channel.layers[stage];
    }
  }
}

static void capacities(const SlMatrices *g, float energy, bool cancellation, SlMatrices *bits) {
  const SlLambdas lambdas = sl_lambdas_alike(1 / energy);
  for (size_t index = 0; index < g->count; index++) {
    const Channel channel = natural_channel(g, index, &lambdas);
    const Factors factors = factor(&channel);
    for (uint32_t layer = 0; layer < g->cols; layer++) {
      const double gain = cancellation ? factors.gains[layer] : factor_for_linear(&channel, layer).gains[g->cols - 1];
      sl_matrices_set(bits, index, 0, layer, log2(1 + gain * (double)energy));
    }
  }
}

static void equalise(const SlFilters *filters, const SlEvidence *evidence, uint32_t stage, size_t first,
                     SlBeliefs beliefs) {
  const uint32_t fed_back = filters->kind == SL_FILTER_LINEAR ? 0 : filters->feedback.cols;
  for (size_t k = 0; k < filters->forward.count; k++) {
    double complex estimate = 0;
    double residue = 0;
    for (uint32_t row = 0; row < filters->forward.cols; row++)
      estimate += sl_matrices_get(&filters->forward, k, stage, row) * sl_grid_get(evidence->y, row, first + k);
    for (uint32_t later = stage + 1; later < fed_back; later++) {
      const double complex tap = sl_matrices_get(&filters->feedback, k, stage, later);
      estimate -= tap * sl_grid_get(evidence->decided, later, first + k);
      if (evidence->doubtful >> later & 1)
        residue += creal(tap * conj(tap)) * (double)sl_grid_re(evidence->variances, later)[first + k];
    }
    /* Under the Gaussian prior that lambda stands for, the symbol is `estimate` give or take a variance of
     * 1 / (gain + lambda). Soft symbols are means given this same y, so their residue adds to that variance. */
    const double lambda = filters->lambdas.of[stage];
    const double diagonal = 1 / (1 / ((double)sl_filter_gains(filters, stage)[k] + lambda) + residue);
    const double precision = fmax(diagonal - lambda + (double)evidence->nu[stage], SL_LEAST_PRECISION);
    const double complex centre = estimate * diagonal / precision;
    beliefs.re[first + k] = (float)creal(centre);
    beliefs.im[first + k] = (float)cimag(centre);
    beliefs.precision[first + k] = (float)precision;
  }
}

static void unsort(const SlFilters *filters, uint32_t layer, size_t first, const float *from, size_t stride,
                   float *to) {
  for (uint32_t stage = 0; stage < filters->stages.cols; stage++)
    for (size_t k = 0; k < filters->stages.count; k++)
      if (sl_filter_layers(filters, stage)[k] == (float)layer)
        to[first + k] = from[stage * stride + first + k];
}

const SlFilterKernels sl_filter_kernels_plain = {
    .design = design, .capacities = capacities, .equalise = equalise, .unsort = unsort};
