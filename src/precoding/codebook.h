/* NR's Type I single-panel codebook, in mode 1 and without subset restriction (TS 38.214 5.2.2.2.1).
 *
 * The panel has n1 by n2 positions, each with two polarisations. Port number (polarisation * n1 + a) * n2 + b is at
 * position (a, b), and is that row of a precoder. */
#ifndef SL_PRECODING_CODEBOOK_H
#define SL_PRECODING_CODEBOOK_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/matrices.h"

enum {
  SL_CODEBOOK_MAX_SIDE = 16, /* of a panel, in positions */
  SL_CODEBOOK_TURN = 192,    /* every phase is a whole number of steps, of which this many make a turn */
};

/* A precoding matrix indicator. Two ports have a single index, which is held in i2. */
typedef struct {
  uint32_t i11, i12; /* the first layer's beam */
  uint32_t i13;      /* at ranks 2 to 4, the second beam */
  uint32_t i2;       /* the co-phasing, which alone may differ between subbands */
} SlPmi;

/* The precoders of one rank. */
typedef struct {
  uint32_t n1, n2, rank;
  SlPmi counts; /* how many values each index takes; every combination is a precoder */
} SlCodebook;

/* One beam, sent on both polarisations. Many precoders share a beam, so a search need try each on the channel only
 * once, for each polarisation and half of the panel. Phases are in steps. */
typedef struct {
  uint32_t l, m;       /* the beam, in the oversampled DFT grid */
  uint32_t half_phase; /* added where a >= n1 / 2; 0 except at ranks 3 and 4 with 16 ports or more */
  uint32_t co_phase;   /* added on the second polarisation */
} SlCodebookColumn;

/* False, with the reason, if the standard has no such panel, or no such rank for it. */
bool sl_codebook_init(SlCodebook *codebook, uint32_t n1, uint32_t n2, uint32_t rank, GError **error);

static inline uint32_t sl_codebook_ports(const SlCodebook *codebook) {
  return 2 * codebook->n1 * codebook->n2;
}

/* The precoders are numbered from 0, with i11 running slowest and i2 fastest. */
uint32_t sl_codebook_size(const SlCodebook *codebook);
SlPmi sl_codebook_pmi(const SlCodebook *codebook, uint32_t number);

SlCodebookColumn sl_codebook_column(const SlCodebook *codebook, SlPmi pmi, uint32_t layer);

/* The column's entry at this port is exp(2 pi j phase / SL_CODEBOOK_TURN) / sqrt(ports * rank). */
uint32_t sl_codebook_phase(const SlCodebook *codebook, SlCodebookColumn column, uint32_t port);

/* exp(2 pi j phase / SL_CODEBOOK_TURN) */
float complex sl_codebook_turn(uint32_t phase);

/* Makes matrix `index` of a batch, ports by rank, this precoder with columns of unit length. */
void sl_codebook_set(const SlCodebook *codebook, SlPmi pmi, SlMatrices *precoders, uint32_t index);

#endif
