/* One small matrix at a time, in double precision. Matrices are square, row after row. */
#ifndef SL_ALGEBRA_DENSE_H
#define SL_ALGEBRA_DENSE_H

#include <complex.h>
#include <stdint.h>

/* Replaces Hermitian C by the lower triangular W with W C W^H = I. No pivot is taken below `least` times its entry of
 * the diagonal. */
void sl_dense_whiten(double complex *c, uint32_t size, double least);

/* Replaces each of `count` vectors b, which lie one after another, by the x with A x = b. A is Hermitian and positive
 * definite, and is overwritten. */
void sl_dense_solve(double complex *a, uint32_t size, double complex *vectors, uint32_t count);

/* Makes Hermitian A diagonal, with falling eigenvalues, and writes their vectors as the columns of V. */
void sl_dense_diagonalise(double complex *a, uint32_t size, double complex *v);

#endif
