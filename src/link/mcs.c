#include "link/mcs.h"

#include <math.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/model.h"
#include "shaping/maxwell.h"

const char *const sl_mcs_table_names[] = {"ps", "nr1", "nr2", "nr3", "nr4", "nr2-4", "ps4", "unshaped4", NULL};

SlMcsTable *sl_mcs_table_of_model(const char *path) {
  SlModel *model = sl_model_open(path);
  SlMcsTable *table = g_new0(SlMcsTable, 1);
  table->count = (uint32_t)sl_model_rows(model);
  for (uint32_t row = 0; row < table->count; row++) {
    SlMcs *mcs = &table->rows[row];
    mcs->index = (uint32_t)sl_model_number(model, row, "index");
    mcs->qm = (uint32_t)lround(log2(sl_model_number(model, row, "qam")));
    mcs->code_rate = sl_model_number(model, row, "code_rate");
    const double efficiency =
        sl_model_text(model, row, "spectral_efficiency") ? sl_model_number(model, row, "spectral_efficiency") : 0;
    if (sl_model_text(model, row, "nu"))
      mcs->nu = sl_model_number(model, row, "nu");
    else if (efficiency > 0 && !sl_mcs_shape_to(mcs, efficiency, NULL))
      g_assert_not_reached();
  }
  sl_model_free(model);
  return table;
}

static SlMcsTable *read_builtin(const char *name) {
  g_autofree char *path = g_strdup_printf("mcs/%s.csv", name);
  return sl_mcs_table_of_model(path);
}

const SlMcsTable *sl_mcs_table_builtin(const char *name) {
  static gsize tables[G_N_ELEMENTS(sl_mcs_table_names)];
  for (size_t i = 0; sl_mcs_table_names[i]; i++) {
    if (!g_str_equal(name, sl_mcs_table_names[i]))
      continue;
    if (g_once_init_enter(&tables[i]))
      g_once_init_leave(&tables[i], (gsize)read_builtin(name));
    return (const SlMcsTable *)tables[i];
  }
  return NULL;
}

const SlMcs *sl_mcs_table_find(const SlMcsTable *table, uint32_t index) {
  for (uint32_t row = 0; row < table->count; row++)
    if (table->rows[row].index == index)
      return &table->rows[row];
  return NULL;
}

static double parity_bits(const SlMcs *mcs) {
  return (1 - mcs->code_rate) * mcs->qm;
}

double sl_mcs_spectral_efficiency(const SlMcs *mcs) {
  if (!sl_mcs_is_shaped(mcs))
    return mcs->code_rate * mcs->qm;
  const SlDistribution distribution = sl_maxwell(mcs->qm, mcs->nu);
  return 2 * (sl_distribution_entropy(&distribution) + 1) - parity_bits(mcs);
}

static bool check_code(const SlMcs *mcs, GError **error) {
  if (mcs->qm < 2 || mcs->qm > SL_MAX_QM || mcs->qm % 2)
    return sl_refuse(error, "the QAM order must be 4, 16, 64, 256 or 1024");
  if (!(mcs->code_rate > 0 && mcs->code_rate < 1))
    return sl_refuse(error, "the code rate must be above 0 and below 1");
  return true;
}

static bool check_shaping(const SlMcs *mcs, GError **error) {
  if (mcs->qm == 2)
    return sl_refuse(error, "QPSK has one amplitude, so it cannot be shaped");
  if (parity_bits(mcs) >= 2 - 1e-9)
    return sl_refuse(error, "shaped %u-QAM needs a code rate above %u/%u, so that the parity fits on the sign bits",
                     1U << mcs->qm, mcs->qm / 2 - 1, mcs->qm / 2);
  return true;
}

bool sl_mcs_check(const SlMcs *mcs, GError **error) {
  if (!(mcs->nu >= 0 && isfinite(mcs->nu)))
    return sl_refuse(error, "nu must be 0 or more");
  return check_code(mcs, error) && (!sl_mcs_is_shaped(mcs) || check_shaping(mcs, error));
}

bool sl_mcs_shape_to(SlMcs *mcs, double spectral_efficiency, GError **error) {
  if (!check_code(mcs, error))
    return false;
  const double most = mcs->code_rate * mcs->qm;
  const double least = 2 - parity_bits(mcs);
  char bound[G_ASCII_DTOSTR_BUF_SIZE];
  mcs->nu = 0;
  if (fabs(spectral_efficiency - most) <= 5e-4)
    return true;
  if (!(spectral_efficiency < most))
    return sl_refuse(error, "this QAM order and code rate carry at most %s bit per symbol",
                     g_ascii_formatd(bound, sizeof bound, "%.4f", most));
  if (!check_shaping(mcs, error))
    return false;
  if (spectral_efficiency <= least)
    return sl_refuse(error, "this QAM order and code rate carry more than %s bit per symbol, whatever nu is",
                     g_ascii_formatd(bound, sizeof bound, "%.4f", least));
  mcs->nu = sl_maxwell_nu(mcs->qm, (spectral_efficiency - least) / 2);
  return true;
}
