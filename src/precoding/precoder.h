/* Linear precoders F = V sqrt(Phi) P, with squared Frobenius norm equal to the number of layers. */
#ifndef SL_PRECODING_PRECODER_H
#define SL_PRECODING_PRECODER_H

#include <stdbool.h>

#include "base/constellation.h"
#include "base/matrices.h"

/* The strongest right singular vectors of each of a batch of channels. Starts as {0}. */
typedef struct {
  SlMatrices v;      /* tx by modes, with orthonormal columns even where the channel lacks the rank */
  SlMatrices values; /* 1 by modes, real and falling */
  SlBuffer scratch;
} SlBeams;

/* `h` may have any number of rows, as when soundings of several subcarriers are stacked. Each vector's phase is
 * chosen to follow that of the batch's previous matrix. */
void sl_beams_find(SlBeams *beams, const SlMatrices *h, uint32_t modes);
void sl_beams_clear(SlBeams *beams);

typedef enum { SL_LOADING_EQUAL, SL_LOADING_WATERFILLING } SlPowerLoading;

/* A row of sl_precoders, which ends with NULL. Its first member is its name, a const char *. */
typedef struct SlPrecoder SlPrecoder;
extern const SlPrecoder *const sl_precoders[];

typedef struct {
  const SlPrecoder *precoder;
  SlPowerLoading loading;
  uint32_t layers;
  double snr; /* Pt / sigma^2 */
  SlConstellation constellation;
  double assumed_energy; /* the sigma_s^2 of UCD */
} SlPrecoderDesign;

/* F, tx by layers, for each matrix of the batch. */
void sl_precoder_design(const SlPrecoderDesign *design, const SlBeams *beams, SlMatrices *f);

#endif
