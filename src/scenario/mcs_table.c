#include "scenario/mcs_table.h"

#include <math.h>
#include <stdlib.h>

#include "base/limits.h"
#include "input/number.h"

/* Two numbers that agree this well are taken for the same, however many digits they have. */
static const double two_decimals = 0.0051;

#define RATE "(target|ldpc|fec)?(cod(e|ing))?(rate|rater?c?|rc?)"
#define BITS "(bits?|b|bps|bpcu)(per)?(s|sec|sym|symbol|re|channeluse)?(hz)?"

enum { INDEX = 1, MODULATION, CODE_RATE };

static const SlColumn columns[] = {
    {"index", INDEX, false, "index|mcs|mcsindex|imcs|mcsindeximcs|idx",
     "(mcs|cqi)(index|idx|id|no|number|level)?(imcs)?"},
    {"qam", MODULATION, false, "qam|modulation|qamorder|constellation",
     "m|mod|mqam|qamsize|(modulation|constellation)(scheme|type|format|size|orderm|sizem|m|qam|orderqam)"},
    {"qm", MODULATION, false, "qm|modulationorderqm",
     "(modulation|mod)?(order)?(qm|log2m|qm" BITS "|bitspersymbol|bitssymbol)|(modulation|mod)(order)?" BITS},
    {"modulation_order", MODULATION, false, NULL, "(modulation|mod)order"},
    {"code_rate", CODE_RATE, false, "coderate|rate|r|codingrate|targetcoderate|coderater", RATE},
    {"rate_x1024", CODE_RATE, false, "(rate|coderate|r|targetcoderater?)x?1024", RATE "(x|times)?1024|1024x?" RATE},
    {"nu", 0, false, "nu|ν|shaping|shapingnu|shapingparameter|shapingfactor",
     "(mb|maxwellboltzmann)?(shaping)?(parameter|param|factor|coefficient)?(nu|ν)|"
     "(mb|maxwellboltzmann|shaping)+(parameter|param|factor|coefficient)v?|(nu|ν)(shaping)?(parameter)?"},
    {"spectral_efficiency", 0, false, "spectralefficiency|efficiency|se",
     "(target)?((spectral|spectrum|spec)?(efficiency|eff)(se|η)?|se|η)(in)?(" BITS ")?"},
    {0},
};

static bool repeats_first_index(const SlNode *rows, size_t row, bool after_title G_GNUC_UNUSED) {
  const SlRange any = {.high = SL_MAX_MCS_INDEX};
  const double index = sl_number_field(sl_node_item(rows, row), "index", any, NULL);
  return row > 1 && index == sl_number_field(sl_node_item(rows, 0), "index", any, NULL);
}

const SlSheetFormat sl_mcs_sheet = {
    .columns = columns,
    .required = (const char *const[]){"index", "qam, or qm for the bits per symbol", "code_rate, or rate_x1024", NULL},
    .phrases = "[0-9]+ qam|[0-9.,]+ (%|/|/[0-9]+|/ [0-9]+)|out of( range)?",
    .void_cell = "reserved|out of range",
    /* What the design command writes after the table itself. */
    .known_extras =
        "\"payload_bits\", \"snr_db\", \"snr_db_low\", \"snr_db_high\", \"reference_snr_db\", \"candidates\"",
    .max_rows = SL_MAX_MCS_ROWS,
    .starts_over = repeats_first_index};

typedef struct {
  SlFaults *faults;
  bool order_is_qm, order_is_size; /* as the values of modulation_order show */
  double rate_rounding;            /* the finest among the code rates that are plainly rounded, or 0 */
  GString *shaped, *unshaped;      /* the indices whose efficiency decided it */
} Reader;

static const uint32_t qm_values[] = {2, 4, 6, 8, 10, 0};

/* People choose 0.75 or 0.8, but 0.93 is some fraction cut short. */
static bool is_round(double code_rate) {
  return fabs(20 * code_rate - round(20 * code_rate)) < 1e-9;
}

static void survey(Reader *reader, const SlNode *row) {
  const SlNode *order = sl_node_find(row, "modulation_order");
  const double number = sl_number_field(row, "modulation_order", (SlRange){.high = 1024}, NULL);
  reader->order_is_qm |= number <= SL_MAX_QM && number != 4;
  reader->order_is_size |= order && !(number <= SL_MAX_QM);
  const double rate = sl_number_field(row, "code_rate", (SlRange){.high = 1}, NULL);
  const double rounding = isnan(rate) || is_round(rate) ? 0 : sl_number_rounding(sl_node_find(row, "code_rate")->text);
  if (rounding > 0 && (reader->rate_rounding == 0 || rounding < reader->rate_rounding))
    reader->rate_rounding = rounding;
}

/* 3GPP's modulation order is the bits per symbol, and a textbook's is the number of points. */
static uint32_t read_order(const Reader *reader, const SlNode *order) {
  double bits = 0;
  uint32_t qm = 0;
  if (reader->order_is_qm && sl_number_read(order, &(SlRange){.high = SL_MAX_QM, .among = qm_values},
                                            "modulation_order", reader->faults, &bits))
    return (uint32_t)bits;
  if (!reader->order_is_qm && reader->order_is_size)
    sl_number_read_qam(order, "modulation_order", reader->faults, &qm);
  else if (!reader->order_is_qm)
    sl_fault(reader->faults, order->place, "modulation_order",
             "4 could be QPSK or 16-QAM; head the column qam for the number of points, or qm for the bits per symbol");
  return qm;
}

static uint32_t read_modulation(const Reader *reader, const SlNode *row) {
  const SlNode *qam = sl_node_find(row, "qam"), *order = sl_node_find(row, "modulation_order");
  const double bits = sl_number_field(row, "qm", (SlRange){.high = SL_MAX_QM, .among = qm_values}, reader->faults);
  uint32_t qm = isnan(bits) ? 0 : (uint32_t)bits;
  if (!qam && !sl_node_find(row, "qm"))
    return order ? read_order(reader, order) : sl_fault(reader->faults, row->place, NULL, "qam is missing");
  if (order)
    sl_fault(reader->faults, row->place, "modulation_order", "cannot go with qam or qm");
  if (qam && sl_number_read_qam(qam, "qam", reader->faults, &qm) && !isnan(bits) && bits != qm)
    sl_fault(reader->faults, row->place, "qm", "%s disagrees with qam %u", sl_digits(bits).text, 1U << qm);
  return qm;
}

static double read_code_rate(const SlNode *row, SlFaults *faults) {
  const double large = sl_number_field(row, "code_rate", (SlRange){.low = 2, .high = 1024}, NULL);
  if (!isnan(large)) {
    sl_fault(faults, sl_node_find(row, "code_rate")->place, "code_rate",
             "%s is above 1; head the column rate_x1024 if it is in 1024ths, or add %% to each cell",
             sl_digits(large).text);
    return (double)NAN;
  }
  const double rate = sl_number_field(row, "code_rate", (SlRange){.high = 1}, faults);
  const double scaled = sl_number_field(row, "rate_x1024", (SlRange){.low = 1, .high = 1024}, faults);
  if (!sl_node_find(row, "code_rate") && !sl_node_find(row, "rate_x1024"))
    sl_fault(faults, row->place, NULL, "code_rate is missing");
  if (fabs(rate - scaled / 1024) > two_decimals)
    sl_fault(faults, row->place, "rate_x1024", "%s disagrees with code_rate %s; empty one of the two",
             sl_digits(scaled).text, sl_digits(rate).text);
  return isnan(rate) ? scaled / 1024 : rate;
}

/* How far the efficiency can be from that of the row's other cells, through the rounding of the digits written. */
static double efficiency_tolerance(const Reader *reader, const SlNode *row, const SlMcs *mcs) {
  const SlNode *rate = sl_node_find(row, "code_rate");
  double of_rate =
      rate ? sl_number_rounding(rate->text) : sl_number_rounding(sl_node_find(row, "rate_x1024")->text) / 1024;
  if (rate && of_rate > 0 && is_round(mcs->code_rate))
    of_rate = fmin(of_rate, reader->rate_rounding);
  /* A whole number of bits is somebody's target, and was not rounded from 4.4. */
  const double own = fmin(sl_number_rounding(sl_node_find(row, "spectral_efficiency")->text), 0.05);
  return fmax(own + mcs->qm * of_rate + 1e-9, two_decimals);
}

static void list_index(GString *list, uint32_t index) {
  g_string_append_printf(list, "%s%u", list->len ? ", " : "", index);
}

/* Shapes a row without nu to its efficiency, and holds one with nu to it. */
static bool meet_efficiency(Reader *reader, const SlNode *row, double efficiency, SlMcs *mcs) {
  const double tolerance = efficiency_tolerance(reader, row, mcs), actual = sl_mcs_spectral_efficiency(mcs);
  if (sl_node_find(row, "nu"))
    /* Wide enough for a rounded nu, and narrow enough to notice that only one of the two was edited. */
    return fabs(actual - efficiency) <= fmax(tolerance, 0.02) ||
           sl_fault(reader->faults, row->place, NULL,
                    "index %u: spectral_efficiency is %s, but nu %s gives %s; empty one of the two", mcs->index,
                    sl_digits(efficiency).text, sl_digits(mcs->nu).text, sl_digits(round(actual * 1e4) / 1e4).text);
  if (fabs(actual - efficiency) <= tolerance) {
    SlMcs trial = *mcs;
    if (actual - efficiency > two_decimals && sl_mcs_shape_to(&trial, efficiency, NULL))
      list_index(reader->unshaped, mcs->index);
    return true;
  }
  g_autoptr(GError) error = NULL;
  if (!sl_mcs_shape_to(mcs, efficiency, &error) || !sl_mcs_check(mcs, &error))
    return sl_fault(reader->faults, row->place, NULL, "index %u: %s", mcs->index, error->message);
  list_index(reader->shaped, mcs->index);
  return true;
}

static bool read_mcs(Reader *reader, const SlNode *row, SlMcs *mcs) {
  SlFaults *faults = reader->faults;
  const size_t before = sl_faults_count(faults);
  if (!sl_row_check_fields(row, &sl_mcs_sheet, 1, faults))
    return false;
  const double index = sl_number_field(row, "index", (SlRange){.high = SL_MAX_MCS_INDEX, .whole = true}, faults);
  const uint32_t qm = read_modulation(reader, row);
  const double code_rate = read_code_rate(row, faults);
  const double nu = sl_number_field(row, "nu", (SlRange){.high = SL_MAX_NU}, faults);
  const double efficiency = sl_number_field(row, "spectral_efficiency", (SlRange){.high = SL_MAX_QM}, faults);
  if (sl_faults_count(faults) > before)
    return false;
  *mcs = (SlMcs){(uint32_t)index, qm, code_rate, isnan(nu) ? 0 : nu};
  g_autoptr(GError) error = NULL;
  if (!sl_mcs_check(mcs, &error))
    return sl_fault(faults, row->place, NULL, "index %u: %s", mcs->index, error->message);
  return isnan(efficiency) || meet_efficiency(reader, row, efficiency, mcs);
}

static int compare_indices(const void *a, const void *b) {
  return (int)((const SlMcs *)a)->index - (int)((const SlMcs *)b)->index;
}

bool sl_mcs_rows_read(const SlNode *rows, SlFaults *faults, SlFaults *warnings, SlMcsTable *table) {
  const size_t before = sl_faults_count(faults);
  table->count = 0;
  if (!sl_rows_check_count(rows, &sl_mcs_sheet, faults))
    return false;
  g_autoptr(GString) shaped = g_string_new(NULL), unshaped = g_string_new(NULL);
  Reader reader = {.faults = faults, .shaped = shaped, .unshaped = unshaped};
  for (size_t i = 0; i < sl_node_item_count(rows); i++)
    survey(&reader, sl_node_item(rows, i));
  for (size_t i = 0; i < sl_node_item_count(rows); i++) {
    const SlNode *row = sl_node_item(rows, i);
    SlMcs mcs;
    if (!read_mcs(&reader, row, &mcs))
      continue;
    if (sl_mcs_table_find(table, mcs.index))
      sl_fault(faults, row->place, "index", "%u is repeated; each row needs its own", mcs.index);
    table->rows[table->count++] = mcs;
  }
  qsort(table->rows, table->count, sizeof *table->rows, compare_indices);
  if (shaped->len > 0)
    sl_fault(warnings, rows->place, NULL, "shaped index %s to reach spectral_efficiency, since nu is not given",
             shaped->str);
  if (unshaped->len > 0)
    sl_fault(warnings, rows->place, NULL,
             "left index %s unshaped, since rounding explains spectral_efficiency; for shaping, give nu or more digits",
             unshaped->str);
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
