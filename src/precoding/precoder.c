#include "precoding/precoder.h"

#include <glib.h>

#include "base/limits.h"
#include "precoding/precoder_kernel.h"

const SlPrecoder *const sl_precoders[] = {
    &sl_precoder_bgmd,     &sl_precoder_ucd,   &sl_precoder_gmd,    &sl_precoder_svd,
    &sl_precoder_identity, &sl_precoder_type1, &sl_precoder_random, NULL,
};

static void mix(const SlPrecoderDesign *design, bool equalise, double lambda, const SlBeams *beams, SlMatrices *f) {
  g_assert(design->layers <= beams->v.cols);
  const SlMixing mixing = {.water_filling = design->loading == SL_LOADING_WATERFILLING,
                           .layer_snr = (float)(design->snr / design->layers),
                           .equalise = equalise,
                           .offset = (float)(lambda * design->constellation.energy)};
  sl_precoder_kernels()->mix(&mixing, beams, f);
}

void sl_precoder_unmixed(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  mix(design, false, 0, beams, f);
}

void sl_precoder_equalised(const SlPrecoderDesign *design, double lambda, const SlBeams *beams, SlMatrices *f) {
  mix(design, true, lambda, beams, f);
}

void sl_precoder_design(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  g_assert(design->layers >= 1 && design->layers <= SL_MAX_LAYERS && design->layers <= beams->v.rows);
  sl_matrices_shape(f, beams->v.rows, design->layers, beams->v.count);
  design->precoder->design(design, beams, f);
}
