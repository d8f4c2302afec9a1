#include "precoding/codebook.h"

#include <math.h>

#include "base/error.h"
#include "base/limits.h"

enum { TURN = SL_CODEBOOK_TURN, OVERSAMPLING = 4, MOST_BEAMS = 4 };

/* Table 5.2.2.2.1-2, after the two ports of table 5.2.2.2.1-1. */
static const struct {
  uint32_t n1, n2;
} panels[] = {{1, 1}, {2, 1}, {2, 2}, {4, 1},  {3, 2}, {6, 1}, {4, 2},
              {8, 1}, {4, 3}, {6, 2}, {12, 1}, {4, 4}, {8, 2}, {16, 1}};

/* A column's co-phasing, where phi is the one that i2 picks. */
typedef enum { PHI, MINUS_PHI, ONE, MINUS_ONE } CoPhasing;

typedef struct {
  uint32_t beam; /* among the precoder's own */
  CoPhasing co_phasing;
} Layer;

/* Tables 5.2.2.2.1-5 to -12, by rank. Layers that share a beam are orthogonal by their opposite signs. */
static const Layer layers[SL_MAX_LAYERS][SL_MAX_LAYERS] = {
    {{0, PHI}},
    {{0, PHI}, {1, MINUS_PHI}},
    {{0, PHI}, {1, PHI}, {0, MINUS_PHI}},
    {{0, PHI}, {1, PHI}, {0, MINUS_PHI}, {1, MINUS_PHI}},
    {{0, PHI}, {0, MINUS_PHI}, {1, ONE}, {1, MINUS_ONE}, {2, ONE}},
    {{0, PHI}, {0, MINUS_PHI}, {1, PHI}, {1, MINUS_PHI}, {2, ONE}, {2, MINUS_ONE}},
    {{0, PHI}, {0, MINUS_PHI}, {1, PHI}, {2, ONE}, {2, MINUS_ONE}, {3, ONE}, {3, MINUS_ONE}},
    {{0, PHI}, {0, MINUS_PHI}, {1, PHI}, {1, MINUS_PHI}, {2, ONE}, {2, MINUS_ONE}, {3, ONE}, {3, MINUS_ONE}},
};

/* From the first beam to another, in the spacing of orthogonal beams. */
typedef struct {
  uint32_t along_n1, along_n2;
} Offset;

/* A dimension of one position is not oversampled. */
static uint32_t grid_beams(uint32_t positions) {
  return positions > 1 ? OVERSAMPLING * positions : 1;
}

/* Whether the two beams point the same way, and differ by a sign between the halves of the panel. */
static bool is_split(const SlCodebook *codebook) {
  return (codebook->rank == 3 || codebook->rank == 4) && sl_codebook_ports(codebook) >= 16;
}

/* Tables 5.2.2.2.1-3 and -4 both take these in order. Rank 2 starts from the first beam itself, which ranks 3 and 4
 * cannot use for more than two layers. */
static Offset chosen_offset(const SlCodebook *codebook, uint32_t i13) {
  static const Offset square[] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {2, 0}};
  static const Offset oblong_at_rank_2[] = {{0, 0}, {1, 0}, {0, 1}, {2, 0}};
  const uint32_t place = codebook->rank == 2 ? i13 : i13 + 1;
  if (codebook->n2 == 1)
    return (Offset){place, 0};
  return codebook->rank == 2 && codebook->n1 > codebook->n2 ? oblong_at_rank_2[place] : square[place];
}

static Offset beam_offset(const SlCodebook *codebook, uint32_t i13, uint32_t beam) {
  static const Offset of_three[MOST_BEAMS] = {{0, 0}, {1, 0}, {1, 1}};
  static const Offset of_four[MOST_BEAMS] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
  if (beam > 0 && codebook->rank <= 4)
    return chosen_offset(codebook, i13);
  if (codebook->n2 == 1)
    return (Offset){beam, 0};
  return codebook->rank <= 6 ? of_three[beam] : of_four[beam];
}

static SlPmi count_indices(const SlCodebook *codebook) {
  const uint32_t n1 = codebook->n1, n2 = codebook->n2, rank = codebook->rank;
  SlPmi counts = {grid_beams(n1), grid_beams(n2), 1, rank == 1 ? 4 : 2};
  /* i13 has at most 2 bits, and a small panel has fewer orthogonal beams than that. */
  if (rank >= 2 && rank <= 4)
    counts.i13 = MIN(rank == 2 ? n1 * n2 : n1 * n2 - 1, 4);
  if (is_split(codebook) || (rank >= 7 && n1 == 4 && n2 == 1))
    counts.i11 /= 2;
  if (rank >= 7 && n1 > 2 && n2 == 2)
    counts.i12 /= 2;
  return counts;
}

static bool check_panel(uint32_t n1, uint32_t n2, GError **error) {
  for (size_t i = 0; i < G_N_ELEMENTS(panels); i++)
    if (panels[i].n1 == n1 && panels[i].n2 == n2)
      return true;
  g_autoptr(GString) known = g_string_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(panels); i++)
    g_string_append_printf(known, " (%u,%u)", panels[i].n1, panels[i].n2);
  return sl_refuse(error, "the Type I codebook has no panel with n1 = %u and n2 = %u; (n1,n2) must be one of%s", n1, n2,
                   known->str);
}

bool sl_codebook_init(SlCodebook *codebook, uint32_t n1, uint32_t n2, uint32_t rank, GError **error) {
  if (!check_panel(n1, n2, error))
    return false;
  *codebook = (SlCodebook){.n1 = n1, .n2 = n2, .rank = rank};
  const uint32_t ports = sl_codebook_ports(codebook), most = MIN(ports, SL_MAX_LAYERS);
  if (rank < 1 || rank > most)
    return sl_refuse(error, "the Type I codebook of %u ports has ranks 1 to %u, not %u", ports, most, rank);
  codebook->counts = count_indices(codebook);
  return true;
}

uint32_t sl_codebook_size(const SlCodebook *codebook) {
  const SlPmi counts = codebook->counts;
  return counts.i11 * counts.i12 * counts.i13 * counts.i2;
}

SlPmi sl_codebook_pmi(const SlCodebook *codebook, uint32_t number) {
  g_assert(number < sl_codebook_size(codebook));
  const SlPmi counts = codebook->counts;
  const uint32_t wideband = number / counts.i2, beam = wideband / counts.i13;
  return (SlPmi){beam / counts.i12, beam % counts.i12, wideband % counts.i13, number % counts.i2};
}

static uint32_t co_phase(CoPhasing co_phasing, uint32_t i2) {
  const uint32_t phi = co_phasing == PHI || co_phasing == MINUS_PHI ? i2 * TURN / 4 : 0;
  const uint32_t sign = co_phasing == MINUS_PHI || co_phasing == MINUS_ONE ? TURN / 2 : 0;
  return (phi + sign) % TURN;
}

SlCodebookColumn sl_codebook_column(const SlCodebook *codebook, SlPmi pmi, uint32_t layer) {
  const SlPmi counts = codebook->counts;
  g_assert(pmi.i11 < counts.i11 && pmi.i12 < counts.i12 && pmi.i13 < counts.i13 && pmi.i2 < counts.i2);
  g_assert(layer < codebook->rank);
  const Layer own = layers[codebook->rank - 1][layer];
  SlCodebookColumn column = {.co_phase = co_phase(own.co_phasing, pmi.i2)};
  if (is_split(codebook)) {
    column.l = 2 * pmi.i11;
    column.m = pmi.i12;
    /* The standard starts the beam afresh on the second half, so what it has turned by then is taken back. */
    const uint32_t turned = column.l * TURN / (2 * OVERSAMPLING) % TURN;
    column.half_phase = (pmi.i13 * TURN / 8 + own.beam * TURN / 2 + TURN - turned) % TURN;
  } else {
    const Offset offset = beam_offset(codebook, pmi.i13, own.beam);
    column.l = (pmi.i11 + OVERSAMPLING * offset.along_n1) % grid_beams(codebook->n1);
    column.m = (pmi.i12 + OVERSAMPLING * offset.along_n2) % grid_beams(codebook->n2);
  }
  return column;
}

uint32_t sl_codebook_phase(const SlCodebook *codebook, SlCodebookColumn column, uint32_t port) {
  const uint32_t n1 = codebook->n1, n2 = codebook->n2;
  g_assert(n1 > 0 && n2 > 0 && port < sl_codebook_ports(codebook));
  const uint32_t polarisation = port >= n1 * n2, a = port / n2 % n1, b = port % n2;
  const uint32_t beam = column.l * a * TURN / grid_beams(n1) + column.m * b * TURN / grid_beams(n2);
  return (beam + (a >= n1 / 2 ? column.half_phase : 0) + polarisation * column.co_phase) % TURN;
}

static gpointer make_turns(gpointer table) {
  for (uint32_t phase = 0; phase < TURN; phase++)
    ((float complex *)table)[phase] = (float complex)cexp(2 * G_PI * phase / TURN * (double complex)I);
  return table;
}

float complex sl_codebook_turn(uint32_t phase) {
  static GOnce once = G_ONCE_INIT;
  static float complex table[TURN];
  return ((const float complex *)g_once(&once, make_turns, table))[phase % TURN];
}

void sl_codebook_set(const SlCodebook *codebook, SlPmi pmi, SlMatrices *precoders, uint32_t index) {
  const uint32_t ports = sl_codebook_ports(codebook);
  const float amplitude = 1 / sqrtf((float)ports);
  for (uint32_t layer = 0; layer < codebook->rank; layer++) {
    const SlCodebookColumn column = sl_codebook_column(codebook, pmi, layer);
    for (uint32_t port = 0; port < ports; port++)
      sl_matrices_set(precoders, index, port, layer,
                      (double complex)(amplitude * sl_codebook_turn(sl_codebook_phase(codebook, column, port))));
  }
}
