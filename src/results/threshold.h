/* The SNR at which a BLER curve falls to a target. */
#ifndef SL_RESULTS_THRESHOLD_H
#define SL_RESULTS_THRESHOLD_H

#include <stddef.h>

#include "results/interval.h"

typedef struct {
  double snr_db;
  double blocks; /* above 0 */
  SlEstimate bler;
} SlBlerPoint;

/* In dB, from points by rising SNR. All NAN if the curve does not cross; a limit is NAN if it lies beyond the points.
 *
 * The limits are where the limits of the BLER cross. Points share their random numbers, so neighbours err to the same
 * side, and treating them as independent would make the interval too narrow. */
SlEstimate sl_threshold_find(const SlBlerPoint *points, size_t count, double target);

#endif
