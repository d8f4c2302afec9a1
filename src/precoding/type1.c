/* Precoders from NR's Type I codebook: the one that the user reports, or one drawn at random. They need no sounding,
 * and are given the codebook's matrices in place of its beams. */
#include <glib.h>

#include "precoding/precoder.h"

static void design_as_given(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  g_assert(beams->v.cols == design->layers);
  sl_matrices_copy(f, &beams->v);
}

const SlPrecoder sl_precoder_type1 = {"type1", design_as_given};
const SlPrecoder sl_precoder_random = {"random", design_as_given};
