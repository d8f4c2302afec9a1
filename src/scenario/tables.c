#include "scenario/tables.h"

#include <math.h>
#include <stdlib.h>

#include "base/limits.h"
#include "scenario/number.h"
#include "scenario/text.h"

/* What a spreadsheet's usual rounding can change. */
static const double two_decimals = 0.0051;

static const SlColumn mcs_columns[] = {
    {"index", " index mcs mcsindex imcs mcsindeximcs idx ", 1, false},
    {"qam", " qam modulation qamorder constellation ", 2, false},
    {"qm", " qm modulationorderqm ", 2, false},
    {"code_rate", " coderate rate r codingrate targetcoderate coderater ", 3, false},
    {"rate_x1024", " ratex1024 coderatex1024 rx1024 rate1024 coderate1024 targetcoderatex1024 targetcoderaterx1024 ", 3,
     false},
    {"nu", " nu ν shaping shapingnu shapingparameter shapingfactor ", 0, false},
    {"spectral_efficiency", " spectralefficiency efficiency se ", 0, false},
    {0},
};

const SlSheetFormat sl_mcs_sheet = {
    mcs_columns, "index, qam, code_rate (or rate_x1024) and, for shaped rows, nu or spectral_efficiency",
    SL_MAX_MCS_ROWS};

static const SlColumn profile_columns[] = {
    {"power_db", " powerdb powerindb relativepowerdb gaindb pathgaindb averagepowerdb ", 1, false},
    {"delay_ns", " delayns delayinns excessdelayns pathdelayns ", 2, true},
    {"delay_us", " delayus delayµs delayμs ", 2, false},
    {"normalized_delay", " normalizeddelay normaliseddelay ", 2, false},
    {"fading", " fading fadingdistribution ", 0, false},
    {0},
};

const SlSheetFormat sl_profile_sheet = {profile_columns, "delay_ns (or delay_us, or normalized_delay) and power_db",
                                        SL_MAX_TAPS};

static bool check_row_count(const SlNode *rows, const SlSheetFormat *format, SlFaults *faults) {
  const size_t count = sl_node_item_count(rows);
  if (count == 0)
    return sl_fault(faults, rows->place, NULL, "the table has no rows");
  if (count > format->max_rows)
    return sl_fault(faults, sl_node_item(rows, format->max_rows)->place, NULL,
                    "the table has more than the limit of %zu rows", format->max_rows);
  return true;
}

/* The first column is the one that every row needs. */
static bool check_fields(const SlNode *row, const SlSheetFormat *format, SlFaults *faults) {
  const char *names[G_N_ELEMENTS(mcs_columns)] = {0};
  for (size_t i = 0; format->columns[i].name; i++)
    names[i] = format->columns[i].name;
  return sl_node_check_fields(row, names, 1, NULL, faults);
}

/* NAN if the row lacks the field, or if it is refused. */
static double field(const SlNode *row, const char *name, SlRange range, SlFaults *faults) {
  const SlNode *cell = sl_node_find(row, name);
  double number = 0;
  return cell && sl_number_read(cell, &range, name, faults, &number) ? number : (double)NAN;
}

static uint32_t read_modulation(const SlNode *row, SlFaults *faults) {
  static const uint32_t orders[] = {2, 4, 6, 8, 10, 0};
  const SlNode *qam = sl_node_find(row, "qam");
  const double order = field(row, "qm", (SlRange){.high = SL_MAX_QM, .among = orders}, faults);
  uint32_t qm = isnan(order) ? 0 : (uint32_t)order;
  if (!qam && !sl_node_find(row, "qm"))
    sl_fault(faults, row->place, NULL, "qam is missing");
  if (qam && sl_number_read_qam(qam, "qam", faults, &qm) && !isnan(order) && order != qm)
    sl_fault(faults, row->place, "qm", "%s disagrees with qam %u", sl_digits(order).text, 1U << qm);
  return qm;
}

static double read_code_rate(const SlNode *row, SlFaults *faults) {
  const double rate = field(row, "code_rate", (SlRange){.high = 1}, faults);
  const double scaled = field(row, "rate_x1024", (SlRange){.low = 1, .high = 1024}, faults);
  if (!sl_node_find(row, "code_rate") && !sl_node_find(row, "rate_x1024"))
    sl_fault(faults, row->place, NULL, "code_rate is missing");
  if (fabs(rate - scaled / 1024) > two_decimals)
    sl_fault(faults, row->place, "rate_x1024", "%s disagrees with code_rate %s; empty one of the two",
             sl_digits(scaled).text, sl_digits(rate).text);
  return isnan(rate) ? scaled / 1024 : rate;
}

static bool read_mcs(const SlNode *row, SlFaults *faults, SlMcs *mcs) {
  const size_t before = sl_faults_count(faults);
  if (!check_fields(row, &sl_mcs_sheet, faults))
    return false;
  const double index = field(row, "index", (SlRange){.high = SL_MAX_MCS_INDEX, .whole = true}, faults);
  const uint32_t qm = read_modulation(row, faults);
  const double code_rate = read_code_rate(row, faults);
  const double nu = field(row, "nu", (SlRange){.high = SL_MAX_NU}, faults);
  const double efficiency = field(row, "spectral_efficiency", (SlRange){.high = SL_MAX_QM}, faults);
  if (sl_faults_count(faults) > before)
    return false;
  *mcs = (SlMcs){(uint32_t)index, qm, code_rate, isnan(nu) ? 0 : nu};
  g_autoptr(GError) error = NULL;
  const bool solve = isnan(nu) && fabs(efficiency - code_rate * qm) > two_decimals;
  if (!sl_mcs_check(mcs, &error) || (solve && !(sl_mcs_shape_to(mcs, efficiency, &error) && sl_mcs_check(mcs, &error))))
    return sl_fault(faults, row->place, NULL, "index %u: %s", mcs->index, error->message);
  /* Wide enough for rounded cells, and narrow enough to notice that only one of the two was edited. */
  const double actual = sl_mcs_spectral_efficiency(mcs);
  if (fabs(actual - efficiency) > 0.02)
    return sl_fault(faults, row->place, NULL,
                    "index %u: spectral_efficiency is %s, but nu %s gives %s; empty one of the two", mcs->index,
                    sl_digits(efficiency).text, sl_digits(mcs->nu).text, sl_digits(round(actual * 1e4) / 1e4).text);
  return true;
}

static int compare_indices(const void *a, const void *b) {
  return (int)((const SlMcs *)a)->index - (int)((const SlMcs *)b)->index;
}

bool sl_mcs_rows_read(const SlNode *rows, SlFaults *faults, SlMcsTable *table) {
  const size_t before = sl_faults_count(faults);
  table->count = 0;
  if (!check_row_count(rows, &sl_mcs_sheet, faults))
    return false;
  for (size_t i = 0; i < sl_node_item_count(rows); i++) {
    const SlNode *row = sl_node_item(rows, i);
    SlMcs mcs;
    if (!read_mcs(row, faults, &mcs))
      continue;
    if (sl_mcs_table_find(table, mcs.index))
      sl_fault(faults, row->place, "index", "%u is repeated; each row needs its own", mcs.index);
    table->rows[table->count++] = mcs;
  }
  qsort(table->rows, table->count, sizeof *table->rows, compare_indices);
  return sl_faults_count(faults) == before;
}

static bool is_line_of_sight(const SlNode *row, SlFaults *faults) {
  const SlNode *fading = sl_node_find(row, "fading");
  if (!fading || sl_text_same_name(fading->text, "rayleigh") || sl_text_same_name(fading->text, "nlos"))
    return false;
  if (sl_text_same_name(fading->text, "los") || sl_text_same_name(fading->text, "los path"))
    return true;
  return sl_node_refuse(fading, "is not allowed", "rayleigh or los", "fading", faults);
}

static SlTap read_tap(const SlNode *row, bool normalised, SlFaults *faults) {
  const bool in_ns = sl_node_find(row, "delay_ns"), in_us = sl_node_find(row, "delay_us");
  const bool relative = sl_node_find(row, "normalized_delay");
  if (!in_ns && !in_us && !relative)
    sl_fault(faults, row->place, NULL, "the delay is missing; allowed: delay_ns, delay_us or normalized_delay");
  else if (in_ns + in_us + relative > 1 || relative != normalised)
    sl_fault(faults, row->place, NULL, "every tap needs the same one of delay_ns, delay_us and normalized_delay");
  SlTap tap = {.power_db = field(row, "power_db", (SlRange){.low = -200, .high = 200, .unit = "dB"}, faults),
               .line_of_sight = is_line_of_sight(row, faults)};
  if (relative)
    tap.delay = field(row, "normalized_delay", (SlRange){.high = 1000}, faults);
  else if (in_us)
    tap.delay = round(1e9 * field(row, "delay_us", (SlRange){.high = 1000, .unit = "us"}, faults)) / 1e6;
  else
    tap.delay = field(row, "delay_ns", (SlRange){.high = 1e6, .unit = "ns"}, faults);
  return tap;
}

bool sl_profile_rows_read(const SlNode *rows, SlFaults *faults, SlProfile *profile) {
  const size_t before = sl_faults_count(faults);
  profile->tap_count = 0;
  if (!check_row_count(rows, &sl_profile_sheet, faults))
    return false;
  profile->normalised = sl_node_find(sl_node_item(rows, 0), "normalized_delay");
  for (size_t i = 0; i < sl_node_item_count(rows); i++)
    if (check_fields(sl_node_item(rows, i), &sl_profile_sheet, faults))
      profile->taps[profile->tap_count++] = read_tap(sl_node_item(rows, i), profile->normalised, faults);
  return sl_faults_count(faults) == before;
}

void sl_mcs_rows_write(GString *out, const SlMcsTable *table, const char *gap) {
  for (uint32_t i = 0; i < table->count; i++) {
    const SlMcs *mcs = &table->rows[i];
    g_string_append_printf(out, "%c%s{index: %u, qam: %u, code_rate: %s, nu: %s}", i ? ',' : '[', gap, mcs->index,
                           1U << mcs->qm, sl_digits(mcs->code_rate).text, sl_digits(mcs->nu).text);
  }
  g_string_append_c(out, ']');
}

void sl_profile_rows_write(GString *out, const SlProfile *profile, const char *gap) {
  for (uint32_t i = 0; i < profile->tap_count; i++) {
    const SlTap *tap = &profile->taps[i];
    g_string_append_printf(out, "%c%s{%s: %s, power_db: %s%s}", i ? ',' : '[', gap,
                           profile->normalised ? "normalized_delay" : "delay_ns", sl_digits(tap->delay).text,
                           sl_digits(tap->power_db).text, tap->line_of_sight ? ", fading: los" : "");
  }
  g_string_append_c(out, ']');
}
