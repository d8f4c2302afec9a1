/* The table of precoders. To add one, write its function and give it a row. */
#include "precoding/precoder.h"

#include <glib.h>

#include "base/limits.h"
#include "precoding/precoder_kernel.h"

struct SlPrecoder {
  const char *name;
  void (*design)(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f); /* F is shaped already */
};

static void mix(const SlPrecoderDesign *design, bool equalise, double lambda, const SlBeams *beams, SlMatrices *f) {
  g_assert(design->layers <= beams->v.cols);
  const SlMixing mixing = {.water_filling = design->loading == SL_LOADING_WATERFILLING,
                           .layer_snr = (float)(design->snr / design->layers),
                           .equalise = equalise,
                           .offset = (float)(lambda * design->constellation.energy)};
  sl_precoder_kernels()->mix(&mixing, beams, f);
}

static void design_ucd(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  mix(design, true, 1 / design->assumed_energy, beams, f);
}

/* Unshaped symbols have no prior to use, and lambda = 0 would be zero forcing. */
static void design_bgmd(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  if (design->constellation.nu > 0)
    mix(design, true, design->constellation.nu, beams, f);
  else
    design_ucd(design, beams, f);
}

static void design_gmd(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  mix(design, true, 0, beams, f);
}

static void design_svd(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  mix(design, false, 0, beams, f);
}

static void design_identity(G_GNUC_UNUSED const SlPrecoderDesign *design, G_GNUC_UNUSED const SlBeams *beams,
                            SlMatrices *f) {
  for (uint32_t row = 0; row < f->rows; row++)
    for (uint32_t col = 0; col < f->cols; col++)
      for (size_t i = 0; i < f->count; i++)
        sl_matrices_set(f, i, row, col, row == col);
}

const SlPrecoder *const sl_precoders[] = {
    &(const SlPrecoder){"bgmd", design_bgmd},         &(const SlPrecoder){"ucd", design_ucd},
    &(const SlPrecoder){"gmd", design_gmd},           &(const SlPrecoder){"svd", design_svd},
    &(const SlPrecoder){"identity", design_identity}, NULL,
};

void sl_precoder_design(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f) {
  g_assert(design->layers >= 1 && design->layers <= SL_MAX_LAYERS && design->layers <= beams->v.rows);
  sl_matrices_shape(f, beams->v.rows, design->layers, beams->v.count);
  design->precoder->design(design, beams, f);
}
