/* The covariance of noise and interference, and the filter that makes them white. */
#ifndef SL_ALGEBRA_WHITENING_H
#define SL_ALGEBRA_WHITENING_H

#include "base/matrices.h"

/* c[i] = noise[i] I, rx by rx. NULL stands for unit noise. */
void sl_covariance_start(SlMatrices *c, uint32_t rx, uint32_t count, const float *noise);

/* c[i] += energy g[i] g[i]^H */
void sl_covariance_add(SlMatrices *c, const SlMatrices *g, float energy);

/* The lower triangular W with W C W^H = I. Single precision resolves noise down to about 60 dB below the interference;
 * any that is weaker is treated as if it were that strong. */
void sl_whitening(const SlMatrices *c, SlMatrices *w);

/* The inverse of such a W, which gives white noise the covariance C. */
void sl_colouring(const SlMatrices *w, SlMatrices *inverse);

#endif
