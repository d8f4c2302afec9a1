/* One-sided Jacobi rotations make the rows of H orthogonal, which leaves S V^H. No Gram matrix is ever formed, so a
 * weak mode keeps the accuracy of single precision rather than of its square root. Every lane holds its own matrix,
 * and its result does not depend on the others. */
#include "precoding/subspace_kernel.h"

#include <math.h>

#include "algebra/matrix_simd.h"
#include "base/limits.h"

enum { BLOCK_ROWS = 8, MAX_SWEEPS = 30 };

/* Rows are scaled so that the largest part of any entry is 1. One of less power than this counts as zero. */
static const float null_power = 1e-16F;

/* A matrix in each lane, row after row. */
typedef struct {
  Vc *entries;
  uint32_t count, length;
} Rows;

typedef struct {
  Rows rows, block, triangle;
  Vf powers[SL_MAX_TX]; /* of the rows */
} Work;

SL_INLINE Vc *row_at(Rows rows, uint32_t row) {
  return rows.entries + (size_t)row * rows.length;
}

static void start_work(Work *work, SlBuffer *scratch, uint32_t tx) {
  Vc *memory = sl_buffer_reserve(scratch, sizeof(Vc) * tx * (2 * tx + BLOCK_ROWS));
  work->rows = (Rows){memory, tx, tx};
  work->triangle = (Rows){memory + tx * tx, tx, tx};
  work->block = (Rows){memory + 2 * tx * tx, BLOCK_ROWS, tx};
}

/* x^H y */
SL_INLINE Vc inner_product(const Vc *x, const Vc *y, uint32_t length) {
  Vc straight = {0};
  Vc crossed = {0};
  for (uint32_t k = 0; k < length; k++) {
    straight = (Vc){straight.re + x[k].re * y[k].re, straight.im + x[k].im * y[k].im};
    crossed = (Vc){crossed.re + x[k].re * y[k].im, crossed.im + x[k].im * y[k].re};
  }
  return (Vc){straight.re + straight.im, crossed.re - crossed.im};
}

SL_INLINE Vf power_of(const Vc *x, uint32_t length) {
  return inner_product(x, x, length).re;
}

SL_INLINE void scale_entries(Vc *x, size_t count, Vf factor) {
  for (size_t k = 0; k < count; k++)
    x[k] = vc_scale(x[k], factor);
}

SL_INLINE void rotate(Vc *x, Vc *y, Vf c, Vc s) {
  const Vc old_x = *x;
  const Vc old_y = *y;
  *x = vc_mul_sub(vc_scale(old_x, c), vc_conj(s), old_y);
  *y = vc_mul_add(vc_scale(old_y, c), s, old_x);
}

/* Scales the rows as null_power assumes, and returns what they were divided by. */
static Vf normalise(Rows rows) {
  const size_t count = (size_t)rows.count * rows.length;
  Vf largest = {0};
  for (size_t k = 0; k < count; k++)
    largest = vf_max(largest, vf_max(vf_abs(rows.entries[k].re), vf_abs(rows.entries[k].im)));
  scale_entries(rows.entries, count, 1.0F / vf_max(largest, vf_splat(1e-30F)));
  return largest;
}

static void load_rows(const SlMatrices *h, size_t first, uint32_t first_row, Rows rows) {
  const SlMatrices from = *h;
  for (uint32_t row = 0; row < rows.count; row++)
    for (uint32_t col = 0; col < rows.length; col++)
      row_at(rows, row)[col] = vc_entry_or_zero(&from, first, first_row + row, col);
}

static void set_diagonal(Rows rows, float value) {
  memset(rows.entries, 0, sizeof(Vc) * rows.count * rows.length);
  for (uint32_t k = 0; k < rows.count; k++)
    row_at(rows, k)[k].re = vf_splat(value);
}

/* R^H R += B^H B, for upper triangular R with a real diagonal. B is used up. Givens rotations, unlike reflections,
 * keep a row of R that is far smaller than B, as the noise is at a high SNR. */
static void absorb_block(Rows triangle, Rows block) {
  for (uint32_t k = 0; k < triangle.length; k++) {
    Vc *r = row_at(triangle, k);
    Vf length = r[k].re;
    Vf power = length * length;
    for (Vc *b = block.entries; b < row_at(block, block.count); b += block.length) {
      power += vc_norm2(b[k]);
      const Vi active = power > 1e-36F;
      const Vf longer = vf_sqrt(power);
      const Vf inverse = vf_select(active, 1.0F / longer, (Vf){0});
      const Vf c = vf_select(active, length * inverse, vf_splat(1));
      const Vc s = vc_scale(b[k], inverse);
      length = longer;
      for (uint32_t j = k + 1; j < triangle.length; j++)
        rotate(&b[j], &r[j], c, vc_conj(s));
    }
    r[k].re = length;
  }
}

static void absorb(Rows triangle, const SlMatrices *h, size_t first, Rows block) {
  for (uint32_t row = 0; row < h->rows; row += BLOCK_ROWS) {
    block.count = h->rows - row < BLOCK_ROWS ? h->rows - row : BLOCK_ROWS;
    load_rows(h, first, row, block);
    absorb_block(triangle, block);
  }
}

/* At most tx rows with the same H^H H, and zero rows to make up `least`. */
static void load_channel(Work *work, const SlMatrices *h, size_t first, uint32_t least) {
  Rows *rows = &work->rows;
  if (h->rows > h->cols) {
    rows->count = h->cols;
    set_diagonal(*rows, 0);
    absorb(*rows, h, first, work->block);
    return;
  }
  rows->count = h->rows;
  load_rows(h, first, 0, *rows);
  for (; rows->count < least; rows->count++)
    memset(row_at(*rows, rows->count), 0, sizeof(Vc) * rows->length);
}

/* Makes two rows orthogonal. False if they were so in every lane. */
SL_INLINE bool rotate_pair(Rows rows, Vf *powers, uint32_t p, uint32_t q) {
  const float tolerance2 = 1e-12F;
  Vc *restrict x = row_at(rows, p);
  Vc *restrict y = row_at(rows, q);
  const Vc overlap = inner_product(x, y, rows.length);
  const Vf overlap2 = vc_norm2(overlap);
  const Vi needed = (overlap2 * (1 / tolerance2) > powers[p] * powers[q]) & (vf_min(powers[p], powers[q]) > null_power);
  if (!vi_any(needed))
    return false;
  const Vf gap = (powers[q] - powers[p]) * 0.5F;
  const Vf root = vf_sqrt(gap * gap + overlap2);
  const Vf far = vf_abs(gap) + root;
  /* The tangent is overlap / far, with the sign of the gap. */
  const Vf inverse = 1.0F / vf_sqrt(vf_max(2.0F * root * far, vf_splat(1e-37F)));
  const Vf c = vf_select(needed, far * inverse, vf_splat(1));
  const Vc s = vc_scale(overlap, vf_select(needed, vf_select(gap < 0, -inverse, inverse), (Vf){0}));
  Vf x_sum = {0};
  Vf y_sum = {0};
  for (uint32_t k = 0; k < rows.length; k++) {
    rotate(&x[k], &y[k], c, s);
    x_sum += vc_norm2(x[k]);
    y_sum += vc_norm2(y[k]);
  }
  powers[p] = vf_select(needed, x_sum, powers[p]);
  powers[q] = vf_select(needed, y_sum, powers[q]);
  return true;
}

/* Rows meet as in a round-robin tournament: the pairs of a round share no row, so the processor can overlap them. */
static void make_orthogonal(Rows rows, Vf *powers) {
  const uint32_t circle = (rows.count - 1) | 1U; /* with an even count, the last row stays outside it */
  for (uint32_t row = 0; row < rows.count; row++)
    powers[row] = power_of(row_at(rows, row), rows.length);
  for (uint32_t round = 0, quiet = 0; quiet < circle && round < MAX_SWEEPS * circle; round++) {
    uint32_t p = round % circle;
    uint32_t q = p;
    bool moved = circle < rows.count && rotate_pair(rows, powers, p, circle);
    for (uint32_t pair = 0; pair < circle / 2; pair++) {
      p = (p ? p : circle) - 1;
      q = q + 1 < circle ? q + 1 : 0;
      moved |= rotate_pair(rows, powers, p, q);
    }
    quiet = moved ? 0 : quiet + 1;
  }
}

static void put_strongest_first(Rows rows, Vf *powers, uint32_t wanted) {
  for (uint32_t p = 0; p < wanted; p++) {
    for (uint32_t q = p + 1; q < rows.count; q++) {
      const Vi swap = powers[q] > powers[p];
      if (!vi_any(swap))
        continue;
      const Vf stronger = vf_max(powers[p], powers[q]);
      powers[q] = vf_min(powers[p], powers[q]);
      powers[p] = stronger;
      for (Vc *x = row_at(rows, p), *y = row_at(rows, q); x < row_at(rows, p + 1); x++, y++) {
        const Vc old = *x;
        *x = vc_select(swap, *y, old);
        *y = vc_select(swap, old, *y);
      }
    }
  }
}

/* Takes from x its parts along the first rows, which are orthonormal, and gives it unit length. Twice is enough. */
static void orthonormalise(Vc *x, Rows rows, uint32_t earlier) {
  for (uint32_t pass = 0; pass < 2; pass++) {
    for (const Vc *other = rows.entries; other < row_at(rows, earlier); other += rows.length) {
      const Vc overlap = inner_product(other, x, rows.length);
      for (uint32_t k = 0; k < rows.length; k++)
        x[k] = vc_mul_sub(x[k], overlap, other[k]);
    }
    scale_entries(x, rows.length, 1.0F / vf_sqrt(vf_max(power_of(x, rows.length), vf_splat(1e-36F))));
  }
}

/* Where the channel lacks the rank, a row is made from the antenna that the rows before it use least. */
static void invent_row(Rows rows, uint32_t row, Vi missing, Vc *spare) {
  Vf least = vf_splat(2);
  Vf antenna = {0};
  for (uint32_t k = 0; k < rows.length; k++) {
    Vf used = {0};
    for (uint32_t earlier = 0; earlier < row; earlier++)
      used += vc_norm2(row_at(rows, earlier)[k]);
    antenna = vf_select(used < least, vf_splat((float)k), antenna);
    least = vf_min(used, least);
  }
  for (uint32_t k = 0; k < rows.length; k++)
    spare[k] = (Vc){.re = vf_select(antenna == (float)k, vf_splat(1), (Vf){0})};
  orthonormalise(spare, rows, row);
  for (uint32_t k = 0; k < rows.length; k++)
    row_at(rows, row)[k] = vc_select(missing, spare[k], row_at(rows, row)[k]);
}

/* Leaves the first rows of V^H. The singular values are the roots of the powers times what is returned. */
static Vf decompose(Work *work, uint32_t modes) {
  const Rows rows = work->rows;
  const Vf scale = normalise(rows);
  make_orthogonal(rows, work->powers);
  put_strongest_first(rows, work->powers, modes);
  for (uint32_t mode = 0; mode < modes; mode++) {
    const Vi missing = work->powers[mode] <= null_power;
    scale_entries(row_at(rows, mode), rows.length, 1.0F / vf_sqrt(vf_max(work->powers[mode], vf_splat(null_power))));
    if (vi_any(missing))
      invent_row(rows, mode, missing, work->block.entries);
  }
  return scale;
}

static void store_as_columns(Rows rows, size_t first, SlMatrices *v) {
  SlMatrices to = *v;
  for (uint32_t col = 0; col < to.cols; col++)
    for (uint32_t row = 0; row < to.rows; row++)
      vc_set_entry(&to, first, row, col, vc_conj(row_at(rows, col)[row]));
}

static void singular(const SlMatrices *h, SlBuffer *scratch, SlMatrices *v, SlMatrices *values) {
  Work work;
  start_work(&work, scratch, h->cols);
  for (size_t first = 0; first < h->count; first += SL_LANES) {
    load_channel(&work, h, first, v->cols);
    const Vf scale = decompose(&work, v->cols);
    store_as_columns(work.rows, first, v);
    for (uint32_t mode = 0; mode < v->cols; mode++)
      vc_set_entry(values, first, 0, mode, (Vc){.re = scale * vf_sqrt(work.powers[mode])});
  }
}

/* x becomes x R^-1. The diagonal of R is given inverted. */
static void divide(Vc *x, Rows triangle) {
  for (uint32_t k = 0; k < triangle.length; k++) {
    const Vc *r = row_at(triangle, k);
    x[k] = vc_scale(x[k], r[k].re);
    for (uint32_t j = k + 1; j < triangle.length; j++)
      x[j] = vc_mul_sub(x[j], x[k], r[j]);
  }
}

/* x becomes x R^-H, likewise. */
static void divide_by_adjoint(Vc *x, Rows triangle) {
  for (uint32_t k = triangle.length; k-- > 0;) {
    const Vc *r = row_at(triangle, k);
    const Vc known = inner_product(r + k + 1, x + k + 1, triangle.length - k - 1);
    x[k] = vc_scale((Vc){x[k].re - known.re, x[k].im - known.im}, r[k].re);
  }
}

/* With R^H R the noise and leakage, the right singular vectors u of H R^-1 give the eigenvectors as R^-1 u. */
static void leakage_basis(const SlSlnrProblem *leakage, SlBuffer *scratch, SlMatrices *basis) {
  Work work;
  start_work(&work, scratch, basis->rows);
  const Rows triangle = work.triangle;
  for (size_t first = 0; first < basis->count; first += SL_LANES) {
    set_diagonal(triangle, (float)sqrt(leakage->noise));
    for (uint32_t other = 0; other < leakage->other_count; other++)
      absorb(triangle, leakage->others[other], first, work.block);
    for (uint32_t k = 0; k < triangle.length; k++)
      row_at(triangle, k)[k].re = 1.0F / row_at(triangle, k)[k].re;
    load_channel(&work, leakage->h, first, leakage->layers);
    for (uint32_t row = 0; row < work.rows.count; row++)
      divide(row_at(work.rows, row), triangle);
    decompose(&work, leakage->layers);
    for (uint32_t layer = 0; layer < leakage->layers; layer++) {
      divide_by_adjoint(row_at(work.rows, layer), triangle);
      orthonormalise(row_at(work.rows, layer), work.rows, layer);
    }
    store_as_columns(work.rows, first, basis);
  }
}

/* The values one lane on, with `carried` in lane 0. */
SL_INLINE Vf shift_in(const float *from, float carried) {
  return vf_select(vi_first(1), vf_splat(carried), vf_pick(from, (vi_iota() - 1) & (SL_LANES - 1)));
}

/* Lane i becomes the product of lanes 0 to i. */
SL_INLINE Vc running_product(Vc value) {
#pragma GCC unroll 4
  for (int32_t distance = 1; distance < SL_LANES; distance *= 2) {
    float re[SL_LANES];
    float im[SL_LANES];
    vc_store(re, im, value);
    const Vi source = (vi_iota() - distance) & (SL_LANES - 1);
    value = vc_select(vi_iota() < distance, value, vc_mul(value, (Vc){vf_pick(re, source), vf_pick(im, source)}));
  }
  return value;
}

SL_INLINE Vc phase_of(Vc value) {
  const Vf power = vc_norm2(value);
  const Vc unit = vc_scale(value, 1.0F / vf_sqrt(vf_max(power, vf_splat(SL_LEAST_OVERLAP))));
  return vc_select(power > SL_LEAST_OVERLAP, unit, (Vc){.re = vf_splat(1)});
}

/* Each matrix must turn by its own step and by those of all before it. */
static void align(SlMatrices *vectors) {
  SlMatrices v = *vectors;
  for (size_t first = 0; first < v.count; first += SL_LANES) {
    for (uint32_t col = 0; col < v.cols; col++) {
      Vc overlap = {0};
      for (uint32_t row = 0; row < v.rows; row++) {
        const float *re = sl_matrices_re(&v, row, col) + first;
        const float *im = sl_matrices_im(&v, row, col) + first;
        const Vc previous = {shift_in(re, first ? re[-1] : (float)(row == 0)), shift_in(im, first ? im[-1] : 0)};
        overlap = vc_mul_add(overlap, vc_conj(vc_load(re, im)), previous);
      }
      const Vc turn = running_product(phase_of(overlap));
      /* One step of Newton's method takes out the rounding of its length. */
      const Vc unit = vc_scale(turn, 1.5F - 0.5F * vc_norm2(turn));
      for (uint32_t row = 0; row < v.rows; row++)
        vc_set_entry(&v, first, row, col, vc_mul(vc_entry(&v, first, row, col), unit));
    }
  }
}

const SlSubspaceKernels SL_KERNEL_TABLE(sl_subspace_kernels) = {
    .singular = singular, .leakage = leakage_basis, .align = align};
