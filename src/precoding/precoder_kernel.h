/* F = V sqrt(Phi) P from a batch of beams. */
#ifndef SL_PRECODING_PRECODER_KERNEL_H
#define SL_PRECODING_PRECODER_KERNEL_H

#include "base/isa.h"
#include "precoding/precoder.h"

typedef struct {
  bool water_filling;
  float layer_snr; /* Pt / (L sigma^2) */
  /* If set, P is the right factor of the geometric mean decomposition of diag(sqrt(layer_snr s^2 phi + offset)),
   * where the offset is lambda Es. Otherwise it is I. */
  bool equalise;
  float offset;
} SlMixing;

/* A mode without power would leave the geometric mean at zero and P undefined, so none counts for less than this part
 * of the strongest. */
#define SL_WEAKEST_MODE 1e-14F

/* Below this SNR a mode is as good as dead. */
#define SL_LEAST_SNR 1e-20F

/* Modes within this part of their mean are left unmixed, as under AWGN. */
#define SL_EQUAL_MODES 2e-6F

typedef struct {
  /* F is shaped already. */
  void (*mix)(const SlMixing *mixing, const SlBeams *beams, SlMatrices *f);
} SlPrecoderKernels;

SL_KERNEL_FAMILY(SlPrecoderKernels, sl_precoder_kernels)

#endif
