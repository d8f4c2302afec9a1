#include "results/found_points.h"

#include <math.h>

#include "results/csv_file.h"

static bool is_at(const SlScenario *scenario, const SlCsvFile *csv, SlPick pick) {
  if (!isfinite(pick.snr_db))
    return false;
  g_autoptr(SlPoint) point = sl_point_of_pick(scenario, pick);
  return sl_csv_at_point(csv, point);
}

SlScenario *sl_scenario_with_found_points(const SlScenario *scenario, const char *folder) {
  if (!sl_scenario_searches_snr(scenario))
    return sl_scenario_ref(scenario);
  g_autoptr(GArray) picks = g_array_new(FALSE, FALSE, sizeof(SlPick));
  g_autoptr(SlCsvFile) csv = sl_csv_open(folder, SL_TABLE_SUMMARY, NULL);
  bool has_row = csv && sl_csv_next(csv);
  for (size_t curve = 0; curve < sl_scenario_point_count(scenario); curve++) {
    const guint before = picks->len;
    for (; has_row; has_row = sl_csv_next(csv)) {
      const SlPick pick = {curve, sl_csv_number(csv, SL_SNR_AXIS), 0};
      if (!is_at(scenario, csv, pick))
        break;
      g_array_append_val(picks, pick);
    }
    if (picks->len == before)
      g_array_append_vals(picks, &(SlPick){curve, NAN, 0}, 1);
  }
  return sl_scenario_pick(scenario, picks);
}
