/* Uniform channel decomposition (UCD): equal layers for an MMSE detector with successive cancellation. */
#include "precoding/precoder.h"

static void design_ucd(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  sl_precoder_equalised(design, 1 / design->assumed_energy, beams, f);
}

const SlPrecoder sl_precoder_ucd = {"ucd", design_ucd};
