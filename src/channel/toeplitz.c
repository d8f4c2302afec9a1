#include "channel/toeplitz.h"

#include <glib.h>
#include <math.h>

/* Near-ties go to the first index, so that rounding does not decide which realisation a seed gives. */
static uint32_t find_pivot(const double *power, uint32_t size) {
  uint32_t pivot = 0;
  for (uint32_t i = 1; i < size; i++)
    if (power[i] > 1.001 * power[pivot])
      pivot = i;
  return pivot;
}

/* Cholesky's method with pivoting, stopped when nothing is left to explain. */
uint32_t sl_toeplitz_factor(const SlToeplitz *covariance, double complex *columns) {
  const uint32_t size = covariance->size;
  double *unexplained = g_new0(double, size);
  for (uint32_t i = 0; i < size; i++)
    unexplained[i] = creal(covariance->lags[0]);

  uint32_t rank = 0;
  for (; rank < covariance->max_rank; rank++) {
    const uint32_t pivot = find_pivot(unexplained, size);
    if (unexplained[pivot] <= covariance->tolerance)
      break;
    double complex *column = columns + (size_t)rank * size;
    for (uint32_t i = 0; i < size; i++)
      column[i] = i >= pivot ? covariance->lags[i - pivot] : conj(covariance->lags[pivot - i]);
    for (const double complex *earlier = columns; earlier < column; earlier += size) {
      const double complex share = conj(earlier[pivot]);
      for (uint32_t i = 0; i < size; i++)
        column[i] -= earlier[i] * share;
    }
    const double scale = 1 / sqrt(unexplained[pivot]);
    for (uint32_t i = 0; i < size; i++) {
      column[i] *= scale;
      unexplained[i] -= creal(column[i]) * creal(column[i]) + cimag(column[i]) * cimag(column[i]);
    }
  }
  g_free(unexplained);
  return rank;
}
