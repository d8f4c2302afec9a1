/* Products of batches of small matrices. Each function shapes its output. */
#ifndef SL_ALGEBRA_PRODUCTS_H
#define SL_ALGEBRA_PRODUCTS_H

#include "base/grid.h"

/* out[i] = from[index[i]] */
void sl_matrices_gather(const SlMatrices *from, const uint32_t *index, uint32_t count, SlMatrices *out);

/* out[i] = gain a[i] b[i] */
void sl_matrices_multiply(const SlMatrices *a, const SlMatrices *b, float gain, SlMatrices *out);

/* Column `col` of each of `out` = the sum of weights[k] times column first + k of `from`. `out` has its shape already.
 */
void sl_matrices_combine(const SlMatrices *from, uint32_t first, const float complex *weights, uint32_t terms,
                         SlMatrices *out, uint32_t col);

/* out = g in, on every RE. */
void sl_grid_transform(const SlSlotMatrices *g, const SlGrid *in, SlGrid *out);

/* out += g in, on every RE; `out` must have its shape already. */
void sl_grid_accumulate(const SlSlotMatrices *g, const SlGrid *in, SlGrid *out);

#endif
