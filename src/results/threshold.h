/* The SNR at which a BLER curve falls to a target. */
#ifndef SL_RESULTS_THRESHOLD_H
#define SL_RESULTS_THRESHOLD_H

#include <glib.h>
#include <stdbool.h>

#include "results/interval.h"

typedef struct {
  double snr_db;
  double blocks; /* above 0 */
  SlEstimate bler;
} SlBlerPoint;

/* Keeps an array of them in the order of the SNR, and returns the place. */
guint sl_bler_points_insert(GArray *points, const SlBlerPoint *point);

/* In dB, from points by rising SNR. All NAN if the curve does not cross; a limit is NAN if it lies beyond the points.
 *
 * The limits are where the limits of the BLER cross. Points share their random numbers, so neighbours err to the same
 * side, and treating them as independent would make the interval too narrow. */
SlEstimate sl_threshold_find(const SlBlerPoint *points, size_t count, double target);

/* The first point at or below the target that follows one above it; otherwise at least `count`. */
size_t sl_threshold_segment(const SlBlerPoint *points, size_t count, double target);

/* Whether two neighbours say nothing of where between them the curve falls. */
bool sl_threshold_is_stepped_over(const SlBlerPoint *before, const SlBlerPoint *after);

#endif
