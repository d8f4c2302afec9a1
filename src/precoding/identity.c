/* No precoding: each layer on an antenna of its own. */
#include <glib.h>

#include "precoding/precoder.h"

static void design_identity(G_GNUC_UNUSED const SlPrecoderDesign *design, G_GNUC_UNUSED const SlBeams *beams,
                            SlMatrices *f) {
  for (uint32_t row = 0; row < f->rows; row++)
    for (uint32_t col = 0; col < f->cols; col++)
      for (size_t i = 0; i < f->count; i++)
        sl_matrices_set(f, i, row, col, row == col);
}

const SlPrecoder sl_precoder_identity = {"identity", design_identity};
