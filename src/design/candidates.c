#include "design/candidates.h"

#include <math.h>

#include "base/limits.h"
#include "design/search.h"
#include "link/format_cache.h"
#include "link/information.h"

/* nu and the code rate are solved to six decimals, so the table holds exactly what was simulated. */
enum { UNITS = 1000000, MOST_NU = 10 };

/* NR's transport block sizes are up to this far apart. What carries more belongs to another row. */
static const double most_surplus = 1.04;

/* NR's highest. */
static const double most_reference_rate = 0.9259;

typedef struct {
  SlFormatKey key;
  uint32_t target_bits;
} Fit;

/* 0 if it does not fit. */
static uint32_t payload_bits(const SlFormatKey *key) {
  SlFormat *format = sl_format_new(key, NULL);
  const uint32_t bits = format ? format->payload_bits : 0;
  sl_format_free(format);
  return bits;
}

static bool nu_falls_short(void *context, int32_t units) {
  Fit *fit = context;
  fit->key.mcs.nu = (double)units / UNITS;
  return payload_bits(&fit->key) < fit->target_bits;
}

static bool rate_suffices(void *context, int32_t units) {
  Fit *fit = context;
  fit->key.mcs.code_rate = (double)units / UNITS;
  return payload_bits(&fit->key) >= fit->target_bits;
}

static void add(GArray *candidates, const Fit *fit) {
  const SlMcs *mcs = &fit->key.mcs;
  const uint32_t bits = payload_bits(&fit->key);
  if (bits < fit->target_bits || bits > most_surplus * fit->target_bits)
    return;
  for (guint i = 0; i < candidates->len; i++) {
    const SlCandidateMcs *other = &g_array_index(candidates, SlCandidateMcs, i);
    if (other->mcs.qm == mcs->qm && other->payload_bits == bits &&
        (sl_mcs_is_shaped(mcs) ? sl_mcs_is_shaped(&other->mcs) && other->mcs.code_rate == mcs->code_rate
                               : !sl_mcs_is_shaped(&other->mcs)))
      return;
  }
  const SlInformation information = sl_information(mcs->qm, mcs->nu);
  const SlCandidateMcs candidate = {*mcs, bits, sl_information_sinr_db(&information, sl_mcs_spectral_efficiency(mcs))};
  g_array_append_val(candidates, candidate);
}

/* The strongest shaping that still carries the payload, once the matcher and the CRCs have taken their share. */
static void add_shaped(GArray *candidates, Fit fit, double efficiency) {
  SlMcs nominal = fit.key.mcs;
  if (nu_falls_short(&fit, 1))
    return;
  const int32_t guess = sl_mcs_shape_to(&nominal, efficiency, NULL) ? (int32_t)(nominal.nu * UNITS) : 1;
  const int32_t short_units =
      sl_search_least(&(SlSearch){1, MOST_NU * UNITS, guess, guess / 64 + 1, nu_falls_short, &fit});
  fit.key.mcs.nu = (double)(short_units - 1) / UNITS;
  if (short_units <= MOST_NU * UNITS)
    add(candidates, &fit);
}

static void add_unshaped(GArray *candidates, Fit fit, double efficiency) {
  const int32_t guess = (int32_t)(efficiency / fit.key.mcs.qm * UNITS);
  /* The search stays near, since far above lie rates that do not fit at all. */
  const int32_t high = MIN(guess + guess / 4, UNITS - 1);
  const int32_t units = sl_search_least(&(SlSearch){1, high, guess, guess / 1024 + 1, rate_suffices, &fit});
  fit.key.mcs.code_rate = (double)units / UNITS;
  if (units <= high)
    add(candidates, &fit);
}

static int compare_bounds(const void *first, const void *second) {
  const SlCandidateMcs *a = first, *b = second;
  return (a->bound_db > b->bound_db) - (a->bound_db < b->bound_db);
}

GArray *sl_candidates_new(const SlFormatKey *reference, const GArray *rates) {
  GArray *candidates = g_array_new(FALSE, FALSE, sizeof(SlCandidateMcs));
  const double efficiency = sl_mcs_spectral_efficiency(&reference->mcs);
  Fit fit = {*reference, payload_bits(reference)};
  g_assert(fit.target_bits > 0);
  add(candidates, &fit);
  for (uint32_t qm = 2; qm <= SL_MAX_QM; qm += 2) {
    fit.key.mcs = (SlMcs){.index = reference->mcs.index, .qm = qm};
    add_unshaped(candidates, fit, efficiency);
    for (guint i = 0; i < rates->len; i++) {
      fit.key.mcs.code_rate = g_array_index(rates, double, i);
      add_shaped(candidates, fit, efficiency);
    }
  }
  const SlCandidateMcs first = g_array_index(candidates, SlCandidateMcs, 0);
  g_array_sort(g_array_remove_index(candidates, 0), compare_bounds);
  return g_array_prepend_val(candidates, first);
}

bool sl_unshaped_reference(SlFormatKey *key, double spectral_efficiency) {
  key->mcs.nu = 0;
  for (key->mcs.qm = 2; key->mcs.qm <= SL_MAX_QM; key->mcs.qm += 2) {
    key->mcs.code_rate = round(spectral_efficiency / key->mcs.qm * UNITS) / UNITS;
    if ((key->mcs.code_rate <= most_reference_rate || key->mcs.qm == SL_MAX_QM) && sl_format_fits(key, NULL))
      return true;
  }
  return false;
}
