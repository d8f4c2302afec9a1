/* A lane for each class. Spare lanes copy the first, so that they hold sound numbers. */
#include "abstract/protograph_kernel.h"

#include "base/simd.h"

#if SL_VECTOR_BYTES >= 32
typedef float Classes __attribute__((vector_size(SL_MAX_LAYERS * sizeof(float))));
typedef int32_t Turn __attribute__((vector_size(SL_MAX_LAYERS * sizeof(int32_t))));

SL_INLINE Classes load(const float *from) {
  return _mm256_loadu_ps(from);
}
SL_INLINE Classes at_least(Classes value, Classes least) {
  return _mm256_max_ps(value, least);
}
SL_INLINE Classes splat(float value) {
  return _mm256_set1_ps(value);
}
SL_INLINE Classes turned(Classes value, Turn turn) {
  return _mm256_permutevar8x32_ps(value, (__m256i)turn);
}

/* The numerators and denominators of the duals are kept apart, which leaves one division for each edge. */
SL_INLINE void update_row(SlProtograph *protograph, uint32_t row, const Turn *turns, bool first) {
  const uint32_t start = protograph->graph.first[row];
  const uint32_t degree = sl_protograph_degree(&protograph->graph, row);
  const SlEdge *edges = protograph->graph.edges + start;
  const Turn *last_turn = turns + protograph->classes;
  Classes inputs[SL_LDPC_MAX_DEGREE];
  Classes numerators = load(protograph->parity_duals[row]);
  Classes denominators = splat(1);
  for (uint32_t i = 0; i < degree; i++) {
    Classes input = turned(load(protograph->beliefs[edges[i].column]), turns[edges[i].shift]);
    if (!first)
      input *= load(protograph->inverse_messages[start + i]);
    numerators *= at_least(1 - input, splat(SL_LEAST_INFORMATION));
    if (i % 4 == 3) /* four more factors cannot underflow */
      numerators = at_least(numerators, splat(SL_LEAST_PRODUCT));
    denominators *= 1 - SL_DUAL_BEND * input;
    inputs[i] = input;
  }
  const Classes product = numerators / denominators;
  const Classes bent = SL_DUAL_BEND * product;
  for (uint32_t i = 0; i < degree; i++) {
    const Classes own = at_least(1 - inputs[i], splat(SL_LEAST_INFORMATION));
    const Classes others = product - bent * inputs[i];
    const Classes below = own - SL_DUAL_BEND * others;
    const Classes above = at_least(own - others, SL_LEAST_MESSAGE * below);
    const Classes inverse = 1 / (above * below);
    const Classes belief = at_least(inputs[i] * (above * above * inverse), splat(SL_LEAST_PRODUCT));
    _mm256_storeu_ps(protograph->beliefs[edges[i].column], turned(belief, *(last_turn - edges[i].shift)));
    _mm256_storeu_ps(protograph->inverse_messages[start + i], below * below * inverse);
  }
}

static void iterate(SlProtograph *protograph, bool first) {
  const int32_t classes = (int32_t)protograph->classes;
  const Turn lanes = {0, 1, 2, 3, 4, 5, 6, 7};
  Turn turns[SL_MAX_LAYERS + 1];
  turns[0] = lanes & (lanes < classes);
  for (int32_t shift = 1; shift <= classes; shift++)
    turns[shift] = (turns[shift - 1] + 1) & (turns[shift - 1] + 1 < classes);
  for (uint32_t row = 0; row < protograph->graph.rows; row++)
    first ? update_row(protograph, row, turns, true) : update_row(protograph, row, turns, false);
}
#else
/* These instruction sets cannot turn eight lanes by a variable amount. */
static void iterate(SlProtograph *protograph, bool first) {
  sl_protograph_kernels_plain.iterate(protograph, first);
}
#endif

const SlProtographKernels SL_KERNEL_TABLE(sl_protograph_kernels) = {.iterate = iterate};
