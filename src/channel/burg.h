/* The autocorrelation of a stationary sequence, estimated from runs of it by Burg's method.
 *
 * Plain means of lagged products will not do for a Wiener filter: from few runs they are not a valid correlation, and
 * tapering them until they are makes a smooth sequence look rough. Burg's estimate is valid without a taper. */
#ifndef SL_CHANNEL_BURG_H
#define SL_CHANNEL_BURG_H

#include <complex.h>
#include <stdint.h>

typedef struct {
  double complex *values; /* run after run */
  uint32_t count, length;
} SlRuns;

/* lags[d] = E x[i + d] conj(x[i]) / E |x|^2, for d below `size`. All are 1 if the runs show nothing else, because they
 * are zero or of length 1. Overwrites the runs. */
void sl_burg_correlation(const SlRuns *runs, uint32_t size, double complex *lags);

#endif
