#include "scenario/profile.h"

#include <math.h>
#include <string.h>

#include "input/number.h"
#include "input/text.h"

enum { LIMIT_DB = 200 };

#define OF_TAP "(tap|path|cluster|ray|discrete|excess|relative|rel|average|avg|mean|propagation|time)*"
#define DELAY OF_TAP "(delays?|time|toa|delays?(tau|τ)|tau|τ)[iklnp]?(in)?"
#define POWER "(normali[sz]ed)?" OF_TAP "(powers?|pdp|p|variance|powergains?)(in)?"
#define GAIN "(normali[sz]ed)?" OF_TAP "(gains?|amplitudes?|magnitudes?|levels?)(in)?"
#define SECONDS "(s|secs?|seconds?)"
#define LINEAR "(lin|linear|linearscale)"
#define RICE "(rice|ricean|rician)"
#define K_FACTOR "(" RICE "?k(factors?)?|" RICE "factor)(in)?"

enum { TAP_DELAY = 1, TAP_POWER, TAP_K_FACTOR };

static const SlColumn columns[] = {
    {"delay_ns", TAP_DELAY, true, "delayns|delayinns|excessdelayns|pathdelayns", DELAY "(n|nano)" SECONDS},
    {"delay_us", TAP_DELAY, false, "delay[uµμ](s|sec)", DELAY "(u|µ|μ|mu|micro)" SECONDS},
    {"delay_ms", TAP_DELAY, false, NULL, DELAY "(m|milli)" SECONDS},
    {"delay_ps", TAP_DELAY, true, NULL, DELAY "(p|pico)" SECONDS},
    /* MATLAB's PathDelays are in seconds, and its AveragePathGains in dB. */
    {"delay_s", TAP_DELAY, false, NULL, DELAY "(secs?|seconds?)|(chan|channel|tdl)?pathdelays"},
    {"normalized_delay", TAP_DELAY, false, "normali[sz]eddelay",
     "(normali[sz]ed|norm)" OF_TAP "delays?|delays?normali[sz]ed"},
    {"power_db", TAP_POWER, false, "powerdb|powerindb|relativepowerdb|gaindb|pathgaindb|averagepowerdb",
     "(" POWER "|" GAIN ")db[mwr]?|(chan|channel|tdl)?averagepathgains"},
    {"power_linear", TAP_POWER, false, NULL,
     POWER "(" LINEAR "|m?w|watts?|fraction|ratio|percent)|(linear|fractional)" POWER},
    {"amplitude", TAP_POWER, false, NULL, "(linear|rms)?" OF_TAP "(amplitude|magnitude)s?" LINEAR "?"},
    {"k_db", TAP_K_FACTOR, false, NULL, K_FACTOR "db"},
    {"k_linear", TAP_K_FACTOR, false, NULL, K_FACTOR LINEAR "|linear" K_FACTOR},
    {"k_factor", TAP_K_FACTOR, false, NULL, RICE "?kfactors?|" RICE "(k|factor)"},
    {"fading", 0, false, "fading|fadingdistribution", NULL},
    {"los", 0, false, NULL, "(is|has)?(los|lineofsight|specular)(flag|path|tap|component|nlos)?"},
    {"type", 0, false, NULL,
     "(fading|amplitude|tap|path)?(type|kind|distribution|dist|statistics)|fadingmodel|component|clusterpas"},
    {"doppler_spectrum", 0, false, NULL, "doppler(spectrum|spectra|category|type|class|psd)(type)?|spectrum"},
    {"tap", 0, false, NULL, "(tap|path|cluster|ray)s?(no|nr|number|index|id)?[iklnp]?|no|index"},
    {"profile", 0, false, NULL, "(channel|delay)?(profile|model)(name)?|channel|scenario"},
    {0},
};
_Static_assert(G_N_ELEMENTS(columns) <= SL_MAX_COLUMNS, "raise SL_MAX_COLUMNS");

typedef struct {
  SlFaults *faults, *warnings;
  const SlNode *rows;
  SlProfile *profile;
} Reader;

/* In ns, unless it is normalised. NAN if the row has none. */
static double read_delay(const SlNode *row, SlFaults *faults) {
  static const struct {
    const char *name, *unit;
    double femtoseconds;
  } units[] = {{"delay_ps", "ps", 1e3}, {"delay_us", "us", 1e9}, {"delay_ms", "ms", 1e12}, {"delay_s", "s", 1e15}};
  for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
    const SlRange range = {.high = 1e12 / units[i].femtoseconds, .unit = units[i].unit};
    /* Rounded, so that 4e-8 s is the very number that 40 ns is. */
    if (sl_node_find(row, units[i].name))
      return round(units[i].femtoseconds * sl_number_field(row, units[i].name, range, faults)) / 1e6;
  }
  return sl_node_find(row, "delay_ns") ? sl_number_field(row, "delay_ns", (SlRange){.high = 1e6, .unit = "ns"}, faults)
                                       : sl_number_field(row, "normalized_delay", (SlRange){.high = 1000}, faults);
}

static double read_power_db(const SlNode *row, SlFaults *faults) {
  if (sl_node_find(row, "power_linear"))
    return 10 * log10(sl_number_field(row, "power_linear", (SlRange){.high = 1e20}, faults));
  if (sl_node_find(row, "amplitude"))
    return 20 * log10(sl_number_field(row, "amplitude", (SlRange){.high = 1e10}, faults));
  return sl_number_field(row, "power_db", (SlRange){.low = -LIMIT_DB, .high = LIMIT_DB, .unit = "dB"}, faults);
}

typedef enum { UNSAID, RAYLEIGH, DIRECT, RICIAN, UNKNOWN } Fading;

static Fading fading_in(const SlNode *row, const char *column) {
  const SlNode *cell = sl_node_find(row, column);
  const bool is_flag = g_str_equal(column, "los");
  if (!cell || sl_text_matches(cell->text, "class(ic|ical)?|jakes|clarke"))
    return UNSAID;
  if (sl_text_same_name(cell->text, "rayleigh") || sl_text_same_name(cell->text, "nlos") ||
      sl_text_matches(cell->text,
                      is_flag ? "0(\\.0*)?|no?|false" : "scatter(ed|ing)?|diffuse|laplacian|rayleigh fading"))
    return RAYLEIGH;
  if (sl_text_same_name(cell->text, "los") || sl_text_same_name(cell->text, "los path") ||
      sl_text_matches(cell->text, is_flag ? "1(\\.0*)?|y|yes|true|x"
                                          : "(line.of.sight|direct|specular)( path)?|specular ?\\(los path\\)"))
    return DIRECT;
  if (sl_text_matches(cell->text, RICE "( fading)?"))
    return RICIAN;
  return g_str_equal(column, "tap") && strpbrk(cell->text, "0123456789") ? UNSAID : UNKNOWN;
}

static const char *const fading_columns[] = {"fading", "los", "type", "doppler_spectrum", "tap", NULL};

static Fading read_fading(const Reader *reader, const SlNode *row) {
  Fading fading = UNSAID;
  for (const char *const *name = fading_columns; *name; name++) {
    const Fading said = fading_in(row, *name);
    if (said == UNSAID)
      continue;
    const SlNode *cell = sl_node_find(row, *name);
    g_autofree char *quoted = sl_text_excerpt(cell->text);
    if (said == UNKNOWN && name == fading_columns)
      sl_node_refuse(cell, "is not allowed", "rayleigh, los or rician", *name, reader->faults);
    else if (said == UNKNOWN)
      sl_fault(reader->warnings, reader->rows->place, *name,
               "ignored %s; a tap is a line of sight, or fades with the classical Doppler spectrum", quoted);
    else if (fading != UNSAID && (said == RAYLEIGH) != (fading == RAYLEIGH))
      sl_fault(reader->faults, cell->place, *name, "%s contradicts the rest of the row; empty one cell", quoted);
    else
      fading = MAX(fading, said);
  }
  return fading;
}

/* The ratio of the direct power to the scattered. NAN if the row has none. */
static double read_k_factor(const SlNode *row, SlFaults *faults) {
  const SlNode *in_db = sl_node_find(row, "k_db"), *unclear = sl_node_find(row, "k_factor");
  const SlNode *cell = in_db ? in_db : sl_node_find(row, "k_linear");
  if (unclear) {
    g_autofree char *quoted = sl_text_excerpt(unclear->text);
    sl_fault(faults, unclear->place, "k_factor", "%s could be in dB or linear; head the column k_db or k_linear",
             quoted);
  }
  if (cell && sl_text_matches(cell->text, "\\+?(inf|infinity|∞)"))
    return (double)INFINITY;
  if (!in_db)
    return sl_number_field(row, "k_linear", (SlRange){.high = 1e10}, faults);
  if (sl_text_matches(in_db->text, "[-−–](inf|infinity|∞)"))
    return 0;
  return pow(10, sl_number_field(row, "k_db", (SlRange){.low = -LIMIT_DB, .high = 100, .unit = "dB"}, faults) / 10);
}

static bool is_direct(const SlNode *row) {
  const char *const *name = fading_columns;
  while (*name && fading_in(row, *name) != DIRECT)
    name++;
  return *name;
}

/* Whether another row gives the other part of this row's tap, as in TDL-D. */
static bool has_other_part(const SlNode *rows, const SlNode *row) {
  for (size_t i = 0; i < sl_node_item_count(rows); i++) {
    const SlNode *other = sl_node_item(rows, i);
    if (read_delay(other, NULL) == read_delay(row, NULL) && is_direct(other) != is_direct(row))
      return true;
  }
  return false;
}

/* The share of the row's power that does not fade. */
static double read_direct_share(const Reader *reader, const SlNode *row) {
  const Fading fading = read_fading(reader, row);
  const double k = read_k_factor(row, reader->faults);
  if (isnan(k)) {
    if (fading == RICIAN && !sl_node_find(row, "k_db") && !sl_node_find(row, "k_linear") &&
        !sl_node_find(row, "k_factor"))
      sl_fault(reader->faults, row->place, NULL, "a Rician tap needs its K-factor; add a column k_db or k_linear");
    return fading == DIRECT;
  }
  const bool zero_db = k == 1 && sl_node_find(row, "k_db");
  if (fading == RAYLEIGH || has_other_part(reader->rows, row)) {
    if (k > 0 && !zero_db)
      sl_fault(reader->warnings, row->place, NULL, "ignored the K-factor, since this row is %s",
               fading == DIRECT ? "only the direct part of its tap" : "a Rayleigh tap");
    return fading == DIRECT;
  }
  if (zero_db && fading == UNSAID)
    sl_fault(reader->warnings, row->place, "k_db", "0 dB makes half of this tap direct; for Rayleigh, empty the cell");
  return isinf(k) ? 1 : k / (k + 1);
}

static void add_tap(const Reader *reader, const SlNode *row, SlTap tap) {
  if (tap.power_db < -LIMIT_DB)
    sl_fault(reader->warnings, row->place, NULL, "left out a tap whose power is 0, or below -%d dB", LIMIT_DB);
  else if (reader->profile->tap_count == SL_MAX_TAPS)
    sl_fault(reader->faults, row->place, NULL, "more than the limit of %d taps; a K-factor makes two of a row",
             SL_MAX_TAPS);
  else
    reader->profile->taps[reader->profile->tap_count++] = tap;
}

static unsigned count_fields(const SlNode *row, unsigned quantity) {
  unsigned count = 0;
  for (const SlColumn *column = columns; column->name; column++)
    count += column->quantity == quantity && sl_node_find(row, column->name);
  return count;
}

static void check_quantities(const Reader *reader, const SlNode *row) {
  const bool normalised = sl_node_find(row, "normalized_delay");
  if (count_fields(row, TAP_DELAY) == 0)
    sl_fault(reader->faults, row->place, NULL, "the delay is missing");
  else if (count_fields(row, TAP_DELAY) > 1 || normalised != reader->profile->normalised)
    sl_fault(reader->faults, row->place, NULL, "every tap needs one delay, and all or none of them normalized_delay");
  if (count_fields(row, TAP_POWER) == 0)
    sl_fault(reader->faults, row->place, NULL, "the power is missing");
  if (count_fields(row, TAP_POWER) > 1 || count_fields(row, TAP_K_FACTOR) > 1)
    sl_fault(reader->faults, row->place, NULL, "a tap has one power, and at most one K-factor");
}

static void read_row(const Reader *reader, const SlNode *row) {
  if (!sl_row_check_fields(row, &sl_profile_sheet, 0, reader->faults))
    return;
  check_quantities(reader, row);
  const double delay = read_delay(row, reader->faults), power_db = read_power_db(row, reader->faults);
  const double direct = read_direct_share(reader, row);
  if (direct > 0)
    add_tap(reader, row, (SlTap){delay, power_db + 10 * log10(direct), true});
  if (direct < 1)
    add_tap(reader, row, (SlTap){delay, power_db + 10 * log10(1 - direct), false});
}

static bool check_one_profile(const SlNode *rows, SlFaults *faults) {
  const SlNode *first = NULL;
  for (size_t i = 0; i < sl_node_item_count(rows); i++) {
    const SlNode *name = sl_node_find(sl_node_item(rows, i), "profile");
    first = first ? first : name;
    if (!name || sl_text_same_name(name->text, first->text))
      continue;
    g_autofree char *quoted = sl_text_excerpt(name->text);
    return sl_fault(faults, name->place, NULL, "a second table, %s, starts here; give each table a file of its own",
                    quoted);
  }
  return true;
}

bool sl_profile_rows_read(const SlNode *rows, SlFaults *faults, SlFaults *warnings, SlProfile *profile) {
  const size_t before = sl_faults_count(faults);
  profile->tap_count = 0;
  if (!sl_rows_check_count(rows, &sl_profile_sheet, faults) || !check_one_profile(rows, faults))
    return false;
  profile->normalised = sl_node_find(sl_node_item(rows, 0), "normalized_delay");
  const Reader reader = {faults, warnings, rows, profile};
  for (size_t i = 0; i < sl_node_item_count(rows); i++)
    read_row(&reader, sl_node_item(rows, i));
  if (sl_faults_count(faults) > before)
    return false;
  return profile->tap_count > 0 || sl_fault(faults, rows->place, NULL, "no tap has any power");
}

/* Delays need not rise, and the two parts of a tap may be listed apart. So only a fall is telling: after a title, or
 * back to the first delay, and to a tap that completes no earlier one. */
static bool returns_to_start(const SlNode *rows, size_t row, bool after_title) {
  const SlNode *next = sl_node_item(rows, row);
  const double delay = read_delay(next, NULL);
  bool alike = false, unlike = false;
  for (size_t i = 0; i < row; i++) {
    const SlNode *earlier = sl_node_item(rows, i);
    if (read_delay(earlier, NULL) != delay)
      continue;
    alike |= is_direct(earlier) == is_direct(next);
    unlike |= is_direct(earlier) != is_direct(next);
  }
  return (alike || !unlike) && delay < read_delay(sl_node_item(rows, row - 1), NULL) &&
         (after_title || delay == read_delay(sl_node_item(rows, 0), NULL));
}

const SlSheetFormat sl_profile_sheet = {
    .columns = columns,
    .required = (const char *const[]){"a delay with its unit, such as delay_ns or Delay (s), or normalized_delay",
                                      "a power with its scale, such as power_db or Power (linear)", NULL},
    .phrases = ".*[0-9] ([pnuµμm]?s|db)|los path",
    .max_rows = SL_MAX_TAPS,
    .starts_over = returns_to_start};

void sl_profile_rows_write(GString *out, const SlProfile *profile, const char *gap) {
  for (uint32_t i = 0; i < profile->tap_count; i++) {
    const SlTap *tap = &profile->taps[i];
    g_string_append_printf(out, "%c%s{%s: %s, power_db: %s%s}", i ? ',' : '[', gap,
                           profile->normalised ? "normalized_delay" : "delay_ns", sl_digits(tap->delay).text,
                           sl_digits(tap->power_db).text, tap->line_of_sight ? ", fading: los" : "");
  }
  g_string_append_c(out, ']');
}
