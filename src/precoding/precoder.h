/* Linear precoders F = V sqrt(Phi) P, with squared Frobenius norm equal to the number of layers. */
#ifndef SL_PRECODING_PRECODER_H
#define SL_PRECODING_PRECODER_H

#include <stdbool.h>

#include "base/constellation.h"
#include "precoding/beams.h"

typedef enum { SL_LOADING_EQUAL, SL_LOADING_WATERFILLING } SlPowerLoading;

typedef struct SlPrecoder SlPrecoder;

typedef struct {
  const SlPrecoder *precoder;
  SlPowerLoading loading;
  uint32_t layers;
  double snr; /* Pt / sigma^2 */
  SlConstellation constellation;
  double assumed_energy; /* the sigma_s^2 of UCD */
} SlPrecoderDesign;

/* To add one, write a file that defines its row, and list the row in precoder.c. */
struct SlPrecoder {
  const char *name;
  void (*design)(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f); /* F is shaped already */
};

extern const SlPrecoder sl_precoder_bgmd, sl_precoder_ucd, sl_precoder_gmd, sl_precoder_svd, sl_precoder_identity,
    sl_precoder_type1, sl_precoder_random;

static inline bool sl_precoder_uses_codebook(const SlPrecoder *precoder) {
  return precoder == &sl_precoder_type1 || precoder == &sl_precoder_random;
}

/* Ends with NULL. */
extern const SlPrecoder *const sl_precoders[];

/* F, tx by layers, for each matrix of the batch. */
void sl_precoder_design(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f);

/* For the rows: F with P = I, and with the P that makes the diagonal of R equal in [H F; sqrt(lambda) I] = Q R. */
void sl_precoder_unmixed(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f);
void sl_precoder_equalised(const SlPrecoderDesign *design, double lambda, const SlBeams *beams, SlMatrices *f);

#endif
