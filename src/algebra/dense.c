#include "algebra/dense.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

static void cholesky(double complex *c, uint32_t size, double least) {
  for (uint32_t row = 0; row < size; row++) {
    for (uint32_t col = 0; col <= row; col++) {
      double complex *entry = &c[row * size + col];
      double complex rest = *entry;
      for (uint32_t k = 0; k < col; k++)
        rest -= c[row * size + k] * conj(c[col * size + k]);
      *entry = col < row ? rest / creal(c[col * size + col]) : sqrt(fmax(creal(rest), least * creal(*entry)));
    }
  }
}

void sl_dense_whiten(double complex *c, uint32_t size, double least) {
  cholesky(c, size, least);
  for (uint32_t row = 0; row < size; row++) {
    const double pivot = creal(c[row * size + row]);
    for (uint32_t col = 0; col < size; col++) {
      double complex rest = row == col;
      for (uint32_t k = col; k < row; k++)
        rest -= c[row * size + k] * c[k * size + col];
      c[row * size + col] = rest / pivot;
    }
  }
}

/* In real arithmetic, which spares each complex product its test for infinities. */
static double complex dot(const double complex *a, const double complex *b, uint32_t count) {
  double re = 0;
  double im = 0;
  for (uint32_t i = 0; i < count; i++) {
    re += creal(a[i]) * creal(b[i]) - cimag(a[i]) * cimag(b[i]);
    im += creal(a[i]) * cimag(b[i]) + cimag(a[i]) * creal(b[i]);
  }
  return re + im * (double complex)I;
}

void sl_dense_solve(double complex *a, uint32_t size, double complex *vectors, uint32_t count) {
  /* A = L L^H. With L^H above the diagonal, both substitutions run along rows. */
  cholesky(a, size, DBL_EPSILON);
  for (uint32_t row = 0; row < size; row++)
    for (uint32_t col = 0; col < row; col++)
      a[col * size + row] = conj(a[row * size + col]);
  const double complex *end = vectors + (size_t)count * size;
  for (uint32_t row = 0; row < size; row++) {
    const double complex *lower = a + row * size;
    for (double complex *x = vectors; x < end; x += size)
      x[row] = (x[row] - dot(lower, x, row)) / creal(lower[row]);
  }
  for (uint32_t row = size; row-- > 0;) {
    const double complex *upper = a + row * size + row;
    for (double complex *x = vectors; x < end; x += size)
      x[row] = (x[row] - dot(upper + 1, x + row + 1, size - row - 1)) / creal(upper[0]);
  }
}

/* (x, y) becomes (c x - conj(s) y, s x + c y) all along two rows or two columns. */
static void rotate(double complex *x, double complex *y, uint32_t size, uint32_t step, double c, double complex s) {
  for (uint32_t i = 0; i < size * step; i += step) {
    const double complex old = x[i];
    x[i] = c * old - conj(s) * y[i];
    y[i] = s * old + c * y[i];
  }
}

/* Jacobi's rotation, which clears entry (p, q) and leaves the greater eigenvalue at p. False if that was so already. */
static bool clear_entry(double complex *a, uint32_t size, double complex *v, uint32_t p, uint32_t q,
                        double negligible) {
  const double complex entry = a[p * size + q];
  const double gap = creal(a[p * size + p] - a[q * size + q]);
  if (cabs(entry) <= negligible && gap >= -negligible)
    return false;
  const double angle = atan2(2 * cabs(entry), gap) / 2;
  const double complex s = -sin(angle) * (entry == 0 ? 1 : entry / cabs(entry));
  rotate(a + p, a + q, size, size, cos(angle), s);
  rotate(a + p * size, a + q * size, size, 1, cos(angle), conj(s));
  rotate(v + p, v + q, size, size, cos(angle), s);
  return true;
}

void sl_dense_diagonalise(double complex *a, uint32_t size, double complex *v) {
  enum { MAX_SWEEPS = 40 };
  double trace = 0;
  for (uint32_t row = 0; row < size; row++) {
    trace += creal(a[row * size + row]);
    for (uint32_t col = 0; col < size; col++)
      v[row * size + col] = row == col;
  }
  bool moved = true;
  for (uint32_t sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
    moved = false;
    for (uint32_t p = 0; p < size; p++)
      for (uint32_t q = p + 1; q < size; q++)
        moved |= clear_entry(a, size, v, p, q, 1e-16 * trace);
  }
}
