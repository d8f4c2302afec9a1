#include "detection/chase_combining.h"

#include "algebra/products.h"
#include "algebra/whitening.h"

/* Keeps a channel of too low a rank invertible. Even 1024-QAM is 30 dB below the noise on a mode this weak. */
static const float least_gain = 1e-6F;

void sl_chase_combiner_clear(SlChaseCombiner *combiner) {
  for (size_t copy = 0; copy < 2; copy++) {
    sl_matrices_clear(&combiner->adjoints[copy]);
    sl_matrices_clear(&combiner->parts[copy]);
    sl_slot_matrices_clear(&combiner->filters[copy]);
  }
  sl_matrices_clear(&combiner->gram);
  sl_matrices_clear(&combiner->whitening);
  sl_grid_clear(&combiner->y);
  sl_buffer_clear(&combiner->floor);
}

static void take_adjoint(const SlMatrices *from, SlMatrices *to) {
  sl_matrices_shape(to, from->cols, from->rows, from->count);
  for (uint32_t row = 0; row < from->rows; row++) {
    for (uint32_t col = 0; col < from->cols; col++) {
      for (size_t i = 0; i < from->stride; i++) {
        sl_matrices_re(to, col, row)[i] = sl_matrices_re(from, row, col)[i];
        sl_matrices_im(to, col, row)[i] = -sl_matrices_im(from, row, col)[i];
      }
    }
  }
}

static void add(const SlMatrices *a, const SlMatrices *b, SlMatrices *sum) {
  sl_matrices_shape(sum, a->rows, a->cols, a->count);
  for (size_t i = 0; i < 2 * sum->stride * sum->rows * sum->cols; i++)
    sl_matrices_re(sum, 0, 0)[i] = sl_matrices_re(a, 0, 0)[i] + sl_matrices_re(b, 0, 0)[i];
}

/* Matched filters, whose outputs are added and whitened. */
void sl_chase_combine_channels(SlChaseCombiner *combiner, SlSlotMatrices *g, const SlSlotMatrices *other) {
  const uint32_t count = g->segment[0].count;
  float *floor = sl_buffer_reserve(&combiner->floor, count * sizeof *floor);
  for (uint32_t i = 0; i < count; i++)
    floor[i] = least_gain;
  combiner->filters[0].segments = combiner->filters[1].segments = g->segments;
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    const SlMatrices *copies[] = {&g->segment[segment], &other->segment[segment]};
    sl_covariance_start(&combiner->gram, copies[0]->cols, count, floor);
    for (size_t copy = 0; copy < 2; copy++) {
      take_adjoint(copies[copy], &combiner->adjoints[copy]);
      sl_covariance_add(&combiner->gram, &combiner->adjoints[copy], 1);
    }
    sl_whitening(&combiner->gram, &combiner->whitening);
    for (size_t copy = 0; copy < 2; copy++) {
      SlMatrices *filter = &combiner->filters[copy].segment[segment];
      sl_matrices_multiply(&combiner->whitening, &combiner->adjoints[copy], 1, filter);
      sl_matrices_multiply(filter, copies[copy], 1, &combiner->parts[copy]);
    }
    add(&combiner->parts[0], &combiner->parts[1], &g->segment[segment]);
  }
}

void sl_chase_combine_samples(SlChaseCombiner *combiner, SlGrid *y, const SlGrid *other) {
  sl_grid_transform(&combiner->filters[0], y, &combiner->y);
  sl_grid_accumulate(&combiner->filters[1], other, &combiner->y);
  sl_grid_copy(y, &combiner->y);
}
