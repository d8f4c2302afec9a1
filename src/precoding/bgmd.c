/* Bayesian geometric mean decomposition (BGMD): equal layers for a MAP detector, whose prior exp(-nu |s|^2) takes the
 * place of the MMSE regulariser. */
#include "precoding/precoder.h"

static void design_bgmd(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  /* Unshaped symbols have no prior to use, and lambda = 0 would be zero forcing. */
  if (design->constellation.nu > 0)
    sl_precoder_equalised(design, design->constellation.nu, beams, f);
  else
    sl_precoder_ucd.design(design, beams, f);
}

const SlPrecoder sl_precoder_bgmd = {"bgmd", design_bgmd};
