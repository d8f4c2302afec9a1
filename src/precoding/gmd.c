/* Geometric mean decomposition (GMD): equal layers for a zero-forcing detector with successive cancellation. */
#include "precoding/precoder.h"

static void design_gmd(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  sl_precoder_equalised(design, 0, beams, f);
}

const SlPrecoder sl_precoder_gmd = {"gmd", design_gmd};
