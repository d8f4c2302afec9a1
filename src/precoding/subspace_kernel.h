/* The directions that a transmitter sends in: the loops behind sl_beams_find and sl_slnr_basis.
 * Outputs are shaped already. */
#ifndef SL_PRECODING_SUBSPACE_KERNEL_H
#define SL_PRECODING_SUBSPACE_KERNEL_H

#include "base/isa.h"
#include "precoding/slnr.h"

typedef struct {
  /* The strongest right singular vectors, in any phase, and their values. */
  void (*singular)(const SlMatrices *h, SlBuffer *scratch, SlMatrices *v, SlMatrices *values);
  void (*leakage)(const SlSlnrProblem *leakage, SlBuffer *scratch, SlMatrices *basis);
  /* Turns each column so that its inner product with that of the previous matrix is real and positive. In the first
   * matrix, the column's first entry is made so. */
  void (*align)(SlMatrices *v);
} SlSubspaceKernels;

SL_KERNEL_FAMILY(SlSubspaceKernels, sl_subspace_kernels)

/* An inner product whose square is below this gives no phase to follow. */
#define SL_LEAST_OVERLAP 1e-10F

#endif
