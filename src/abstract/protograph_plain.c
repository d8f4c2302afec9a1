#include <glib.h>

#include "abstract/protograph_kernel.h"

static float dual(float noise) {
  return MAX(1 - noise, SL_LEAST_INFORMATION) / (1 - SL_DUAL_BEND * noise);
}

static void update_check(SlProtograph *protograph, uint32_t row, uint32_t check, bool first) {
  const uint32_t start = protograph->graph.first[row];
  const uint32_t degree = sl_protograph_degree(&protograph->graph, row);
  float *beliefs[SL_LDPC_MAX_DEGREE];
  float inputs[SL_LDPC_MAX_DEGREE];
  float product = protograph->parity_duals[row][check];
  for (uint32_t i = 0; i < degree; i++) {
    const SlEdge *edge = &protograph->graph.edges[start + i];
    beliefs[i] = &protograph->beliefs[edge->column][(check + edge->shift) % protograph->classes];
    inputs[i] = *beliefs[i] * (first ? 1 : protograph->inverse_messages[start + i][check]);
    product = MAX(product * dual(inputs[i]), SL_LEAST_PRODUCT);
  }
  for (uint32_t i = 0; i < degree; i++) {
    const float message = MAX(dual(product / dual(inputs[i])), SL_LEAST_MESSAGE);
    *beliefs[i] = MAX(inputs[i] * message, SL_LEAST_PRODUCT);
    protograph->inverse_messages[start + i][check] = 1 / message;
  }
}

static void iterate(SlProtograph *protograph, bool first) {
  for (uint32_t row = 0; row < protograph->graph.rows; row++)
    for (uint32_t check = 0; check < protograph->classes; check++)
      update_check(protograph, row, check, first);
}

const SlProtographKernels sl_protograph_kernels_plain = {.iterate = iterate};
