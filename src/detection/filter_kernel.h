/* Receive filters from the QR decomposition of [G; diag(sqrt(lambda))], and their use on one OFDM symbol.
 *
 * Stages are the columns in the order factored, and are detected from the last down. Each row of R and of Q^H is
 * divided by R's diagonal entry, which spares every square root. The metric of stage i is then
 *
 *     (gain[i] + lambda[i]) |forward[i] y - sum over j > i of feedback[i][j] s[j] - s[i]|^2 - lambda[i] |s[i]|^2. */
#ifndef SL_DETECTION_FILTER_KERNEL_H
#define SL_DETECTION_FILTER_KERNEL_H

#include "base/grid.h"
#include "base/isa.h"
#include "detection/qam_kernel.h"

/* Stands in for a precision of zero, which could not be divided by. */
#define SL_LEAST_PRECISION 1e-20F

typedef enum {
  SL_FILTER_NATURAL, /* stage i is layer i */
  SL_FILTER_SORTED,  /* each stage takes the layer with the best SINR of those left (V-BLAST) */
  SL_FILTER_LINEAR,  /* each layer as if it were detected first, so with no feedback */
} SlFilterKind;

/* Of each layer. Sorted filters need them all alike. */
typedef struct {
  float of[SL_MAX_LAYERS];
} SlLambdas;

static inline SlLambdas sl_lambdas_alike(float lambda) {
  SlLambdas lambdas;
  for (uint32_t layer = 0; layer < SL_MAX_LAYERS; layer++)
    lambdas.of[layer] = lambda;
  return lambdas;
}

/* One set for each subcarrier. */
typedef struct {
  SlFilterKind kind;
  SlLambdas lambdas;
  SlMatrices forward;  /* stages by rx */
  SlMatrices feedback; /* stages by stages, set above the diagonal */
  SlMatrices stages;   /* 1 by stages: see below */
} SlFilters;

/* R[i][i]^2 - lambda, found without the subtraction. */
static inline float *sl_filter_gains(const SlFilters *filters, uint32_t stage) {
  return sl_matrices_re(&filters->stages, 0, stage);
}

/* The number of the layer that a stage detects. */
static inline float *sl_filter_layers(const SlFilters *filters, uint32_t stage) {
  return sl_matrices_im(&filters->stages, 0, stage);
}

/* What the receiver knows when it comes to a stage. */
typedef struct {
  const SlGrid *y;
  float nu[SL_MAX_LAYERS]; /* of each stage's prior, or 0 */
  const SlGrid *decided;   /* a stream for each stage; unread by linear filters */
  const SlGrid *variances; /* of the errors in `decided`, as real parts */
  uint32_t doubtful;       /* a bit for each stage that has variances */
} SlEvidence;

/* The kernels that take `first` work on the OFDM symbol starting at that RE. They write whole vectors, so symbols must
 * be taken in rising order. */
typedef struct {
  /* `filters` has its kind, lambdas and shapes already. */
  void (*design)(const SlMatrices *g, SlFilters *filters);

  /* sl_layer_capacities, with `bits` shaped already. */
  void (*capacities)(const SlMatrices *g, float energy, bool cancellation, SlMatrices *bits);

  void (*equalise)(const SlFilters *filters, const SlEvidence *evidence, uint32_t stage, size_t first,
                   SlBeliefs beliefs);

  /* Collects a layer's values from whichever stages hold them. Stage i's plane is at from + i * stride. */
  void (*unsort)(const SlFilters *filters, uint32_t layer, size_t first, const float *from, size_t stride, float *to);
} SlFilterKernels;

SL_KERNEL_FAMILY(SlFilterKernels, sl_filter_kernels)

#endif
