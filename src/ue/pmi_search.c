#include "ue/pmi_search.h"

#include <math.h>
#include <string.h>

#include "algebra/products.h"
#include "detection/capacity.h"

enum {
  FEW_TONES = SL_MAX_LANES, /* or twice as many, on a carrier of over WIDE_TONES */
  WIDE_TONES = 64,
  SHORTLIST = 24,
  PARTS = 4,          /* of the panel: two halves of each polarisation */
  MOST_BEAMS = 256,   /* of a panel, oversampled */
  PRECODER_BEAMS = 4, /* the most in one precoder */
};

/* The channel on some tones, and what reaches the user from each part of the panel along the beams tried so far. */
typedef struct {
  const SlMatrices *h;
  const uint8_t *subbands;
  uint32_t subband_count; /* of those that have any of the tones */
  uint32_t starts[SL_MAX_SUBBANDS + 1];
  SlMatrices through_beams; /* PARTS columns for each */
  uint32_t beams;
  int16_t places[MOST_BEAMS]; /* among those, or -1 */
} View;

/* The capacity of each layer, summed over some tones. */
typedef struct {
  float bits[SL_MAX_LAYERS];
} Sums;

struct SlPmiSearch {
  SlPmiProblem problem;
  SlMatrices few_h, g, capacities;
  uint8_t few_subbands[2 * FEW_TONES];
  View few, all;
  Sums best[SL_MAX_SUBBANDS];
};

SlPmiSearch *sl_pmi_search_new(void) {
  return g_new0(SlPmiSearch, 1);
}

void sl_pmi_search_free(SlPmiSearch *search) {
  SlMatrices *matrices[] = {&search->few_h, &search->g, &search->capacities, &search->few.through_beams,
                            &search->all.through_beams};
  for (size_t i = 0; i < G_N_ELEMENTS(matrices); i++)
    sl_matrices_clear(matrices[i]);
  g_free(search);
}

/* A panel has at most eight beams for each port. */
static void start_view(View *view, const SlMatrices *h, const uint8_t *subbands, uint32_t most_beams) {
  view->h = h;
  view->subbands = subbands;
  view->subband_count = view->beams = 0;
  for (uint32_t tone = 0; tone < h->count; tone++)
    if (tone == 0 || subbands[tone] != subbands[tone - 1])
      view->starts[view->subband_count++] = tone;
  view->starts[view->subband_count] = h->count;
  memset(view->places, -1, sizeof view->places);
  sl_matrices_shape(&view->through_beams, h->rows, PARTS * MIN(most_beams, 8 * h->cols), h->count);
}

void sl_pmi_search_start(SlPmiSearch *search, const SlPmiProblem *problem) {
  const uint32_t count = problem->h->count > WIDE_TONES ? 2 * FEW_TONES : MIN(problem->h->count, FEW_TONES);
  uint32_t tones[2 * FEW_TONES];
  for (uint32_t i = 0; i < count; i++) {
    tones[i] = (2 * i + 1) * problem->h->count / (2 * count);
    search->few_subbands[i] = problem->subbands[tones[i]];
  }
  search->problem = *problem;
  sl_matrices_gather(problem->h, tones, count, &search->few_h);
  start_view(&search->few, &search->few_h, search->few_subbands, MOST_BEAMS);
}

/* The first of a beam's columns in the view. */
static uint32_t through_beam(View *view, const SlCodebook *codebook, uint32_t l, uint32_t m) {
  int16_t *place = &view->places[m * 4 * codebook->n1 + l];
  if (*place >= 0)
    return PARTS * (uint32_t)*place;
  const uint32_t positions = codebook->n1 * codebook->n2;
  const uint32_t half = codebook->n1 / 2 * codebook->n2;
  float complex weights[SL_CODEBOOK_MAX_SIDE];
  for (uint32_t port = 0; port < positions; port++)
    weights[port] = sl_codebook_turn(sl_codebook_phase(codebook, (SlCodebookColumn){.l = l, .m = m}, port));
  *place = (int16_t)view->beams++;
  const uint32_t first = PARTS * (uint32_t)*place;
  for (uint32_t polarisation = 0; polarisation < 2; polarisation++) {
    const uint32_t port = polarisation * positions, col = first + 2 * polarisation;
    sl_matrices_combine(view->h, port, weights, half, &view->through_beams, col);
    sl_matrices_combine(view->h, port + half, weights + half, positions - half, &view->through_beams, col + 1);
  }
  return first;
}

static void find_capacities(SlPmiSearch *search, View *view, const SlCodebook *codebook, SlPmi pmi) {
  sl_matrices_shape(&search->g, view->h->rows, codebook->rank, view->h->count);
  for (uint32_t layer = 0; layer < codebook->rank; layer++) {
    const SlCodebookColumn column = sl_codebook_column(codebook, pmi, layer);
    const float complex weights[PARTS] = {1, sl_codebook_turn(column.half_phase), sl_codebook_turn(column.co_phase),
                                          sl_codebook_turn(column.half_phase + column.co_phase)};
    sl_matrices_combine(&view->through_beams, through_beam(view, codebook, column.l, column.m), weights, PARTS,
                        &search->g, layer);
  }
  const double energy = search->problem.snr / (sl_codebook_ports(codebook) * codebook->rank);
  sl_layer_capacities(&search->g, energy, search->problem.cancellation, &search->capacities);
}

static float merit_of(const SlPmiSearch *search, const Sums *sums, uint32_t layers) {
  float least = sums->bits[0], total = 0;
  for (uint32_t layer = 0; layer < layers; layer++) {
    least = MIN(least, sums->bits[layer]);
    total += sums->bits[layer];
  }
  return search->problem.worst_layer ? least * (float)layers : total;
}

static Sums sum_subband(const SlMatrices *capacities, const View *view, uint32_t subband) {
  Sums sums = {0};
  for (uint32_t layer = 0; layer < capacities->cols; layer++)
    for (uint32_t tone = view->starts[subband]; tone < view->starts[subband + 1]; tone++)
      sums.bits[layer] += sl_matrices_re(capacities, 0, layer)[tone];
  return sums;
}

/* Of a wideband PMI, with the best co-phasing in each subband. */
static float merit(SlPmiSearch *search, View *view, const SlCodebook *codebook, SlSubbandPmi *pmi) {
  Sums *best = search->best;
  for (SlPmi trial = pmi->wideband; trial.i2 < codebook->counts.i2; trial.i2++) {
    find_capacities(search, view, codebook, trial);
    for (uint32_t i = 0; i < view->subband_count; i++) {
      const Sums sums = sum_subband(&search->capacities, view, i);
      if (trial.i2 > 0 && merit_of(search, &sums, codebook->rank) <= merit_of(search, &best[i], codebook->rank))
        continue;
      best[i] = sums;
      pmi->i2[view->subbands[view->starts[i]]] = (uint8_t)trial.i2;
    }
  }
  Sums total = {0};
  for (uint32_t i = 0; i < view->subband_count; i++)
    for (uint32_t layer = 0; layer < codebook->rank; layer++)
      total.bits[layer] += best[i].bits[layer];
  return merit_of(search, &total, codebook->rank);
}

/* The best wideband PMIs so far, by falling merit. */
typedef struct {
  uint32_t count;
  struct {
    SlPmi pmi;
    float merit;
  } entries[SHORTLIST + 1];
} Shortlist;

static void offer(Shortlist *list, SlPmi pmi, float value) {
  uint32_t place = list->count;
  for (; place > 0 && list->entries[place - 1].merit < value; place--)
    list->entries[place] = list->entries[place - 1];
  list->entries[place].pmi = pmi;
  list->entries[place].merit = value;
  list->count += list->count < SHORTLIST;
}

void sl_pmi_search(SlPmiSearch *search, const SlCodebook *codebook, SlSubbandPmi *pmi) {
  const uint32_t size = sl_codebook_size(codebook);
  const bool all_fit = size <= SHORTLIST * codebook->counts.i2;
  Shortlist list = {0};
  SlSubbandPmi trial = {0};
  for (uint32_t number = 0; number < size; number += codebook->counts.i2) {
    trial.wideband = sl_codebook_pmi(codebook, number);
    offer(&list, trial.wideband, all_fit ? 0 : merit(search, &search->few, codebook, &trial));
  }
  start_view(&search->all, search->problem.h, search->problem.subbands, SHORTLIST * PRECODER_BEAMS);
  float best = 0;
  for (uint32_t i = 0; i < list.count; i++) {
    trial.wideband = list.entries[i].pmi;
    const float value = merit(search, &search->all, codebook, &trial);
    if (i > 0 && !(value > best))
      continue;
    best = value;
    *pmi = trial;
  }
}
