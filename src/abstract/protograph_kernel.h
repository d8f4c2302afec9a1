/* One layered iteration of abstract/protograph.h.
 *
 * A check multiplies the duals of its inputs' noises. The dual of u is the noise of the bit whose doubt is u's
 * information, and is taken as (1 - u) / (1 - bend u), which is its own inverse. */
#ifndef SL_ABSTRACT_PROTOGRAPH_KERNEL_H
#define SL_ABSTRACT_PROTOGRAPH_KERNEL_H

#include "abstract/protograph.h"
#include "base/isa.h"

/* With these two, the dual is right to 0.001 bit at any SNR. */
#define SL_NOISE_DECAY 0.567F
#define SL_DUAL_BEND 0.3473F

/* Floors that keep every divisor above 0, and every product a normal float. */
#define SL_LEAST_INFORMATION 1e-6F
#define SL_LEAST_MESSAGE 3e-4F
#define SL_LEAST_PRODUCT 1e-13F

/* Each array ends in the classes: of a row's checks, or of a column's bits. */
typedef struct {
  SlGraph graph; /* with shifts that are less than `classes` */
  uint32_t classes;
  float beliefs[SL_LDPC_MAX_CORE_COLUMNS][SL_MAX_LAYERS];
  float parity_duals[SL_LDPC_MAX_ROWS][SL_MAX_LAYERS]; /* of a row's bit that is in no other; 1 in the core */
  float inverse_messages[SL_LDPC_MAX_EDGES][SL_MAX_LAYERS];
} SlProtograph;

typedef struct {
  /* The first iteration takes the messages to be 1, and does not read them. */
  void (*iterate)(SlProtograph *protograph, bool first);
} SlProtographKernels;

SL_KERNEL_FAMILY(SlProtographKernels, sl_protograph_kernels)

/* Without the edge to a bit that is in no other row. */
static inline uint32_t sl_protograph_degree(const SlGraph *graph, uint32_t row) {
  return (uint32_t)(graph->first[row + 1] - graph->first[row] - sl_graph_is_extension(graph, row));
}

#endif
