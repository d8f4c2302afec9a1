/* Square roots of covariance matrices whose entries depend on the distance between indices alone. */
#ifndef SL_CHANNEL_TOEPLITZ_H
#define SL_CHANNEL_TOEPLITZ_H

#include <complex.h>
#include <stdint.h>

typedef struct {
  const double complex *lags; /* lags[d] = E x[i + d] conj(x[i]) */
  uint32_t size;
  uint32_t max_rank;
  double tolerance; /* the power that may be left out at any index */
} SlToeplitz;

/* Writes columns of `size` entries, one after another, whose outer products add up to the covariance.
 * Returns how many it took. The covariance may be singular. */
uint32_t sl_toeplitz_factor(const SlToeplitz *covariance, double complex *columns);

#endif
