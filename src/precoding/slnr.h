/* Leakage-based multi-user precoding (Sadek, Tarighat and Sayed, 2007). */
#ifndef SL_PRECODING_SLNR_H
#define SL_PRECODING_SLNR_H

#include "base/matrices.h"

/* Batches of one count, each with a column per transmit antenna and any number of rows. */
typedef struct {
  const SlMatrices *h;
  const SlMatrices *const *others;
  uint32_t other_count, layers;
  double noise;
} SlSlnrProblem;

/* Orthonormal columns, tx by layers, that span the dominant generalised eigenvectors of
 * (H^H H, noise I + the sum of Ho^H Ho over the others). */
void sl_slnr_basis(const SlSlnrProblem *leakage, SlBuffer *scratch, SlMatrices *basis);

#endif
