#include "report/dimension.h"

#include <math.h>
#include <string.h>

#include "results/text.h"

enum { LABEL_CHARACTERS = 80 };

typedef struct {
  const char *word, *shown;
} Spelling;

static const Spelling units[] = {
    {"db", "dB"},       {"dbm", "dBm"}, {"hz", "Hz"},       {"khz", "kHz"},     {"mhz", "MHz"},     {"ghz", "GHz"},
    {"ns", "ns"},       {"ms", "ms"},   {"slots", "slots"}, {"mbps", "Mbit/s"}, {"bytes", "bytes"}, {"m", "m"},
    {"deg", "degrees"}, {"pct", "%"},   {"kmh", "km/h"},    {NULL, NULL},
};
static const Spelling words[] = {
    {"snr", "SNR"},   {"srs", "SRS"},    {"cqi", "CQI"},         {"mcs", "MCS"},   {"harq", "HARQ"}, {"olla", "OLLA"},
    {"bler", "BLER"}, {"qam", "QAM"},    {"tdd", "TDD"},         {"prbs", "PRBs"}, {"tx", "Tx"},     {"rx", "Rx"},
    {"nu", "ν"},      {"dmrs", "DM-RS"}, {"doppler", "Doppler"}, {NULL, NULL},
};
/* Those that do not read well word for word. */
static const Spelling keys[] = {
    {"antennas.tx", "Tx antennas"}, {"antennas.rx", "Rx antennas"}, {"mcs.nu", "ν"}, {NULL, NULL}};

static const char *spell(const Spelling *spellings, const char *word) {
  while (spellings->word && !g_str_equal(spellings->word, word))
    spellings++;
  return spellings->shown;
}

/* Keys name their units, so "srs.period_slots" gives "SRS period" in "slots". */
static char *name_of(const char *key, const char **unit) {
  static const char *const evident_sections[] = {"channel", "link", "carrier", "network", NULL};
  if (spell(keys, key))
    return g_strdup(spell(keys, key));
  g_auto(GStrv) parts = g_strsplit_set(key, "._", -1);
  const guint first = g_strv_contains(evident_sections, parts[0]) && parts[1] && !g_str_equal(parts[1], "model");
  guint end = g_strv_length(parts);
  if (end > first + 1)
    *unit = spell(units, parts[end - 1]);
  end -= *unit != NULL;

  GString *name = g_string_new(NULL);
  for (guint part = first; part < end; part++) {
    const char *shown = spell(words, parts[part]);
    g_string_append_printf(name, "%s%s", part > first ? " " : "", shown ? shown : parts[part]);
  }
  return g_string_free(name, FALSE);
}

static void level_free(void *level) {
  g_free(((SlLevel *)level)->label);
  g_free(level);
}

void sl_dimension_init(SlDimension *dimension, const char *key) {
  *dimension = (SlDimension){.key = key,
                             .levels = g_ptr_array_new_with_free_func(level_free),
                             .levels_by_text = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  dimension->name = name_of(key, &dimension->unit);
}

void sl_dimension_clear(SlDimension *dimension) {
  g_hash_table_unref(dimension->levels_by_text);
  g_ptr_array_unref(dimension->levels);
  g_free(dimension->name);
}

SlLevel *sl_dimension_level(SlDimension *dimension, const char *text, const char *label) {
  SlLevel *level = g_hash_table_lookup(dimension->levels_by_text, text);
  if (!level) {
    level = g_new0(SlLevel, 1);
    level->label = sl_text_printable(label, LABEL_CHARACTERS);
    level->number = sl_text_number(text);
    level->place = dimension->levels->len;
    g_ptr_array_add(dimension->levels, level);
    g_hash_table_insert(dimension->levels_by_text, g_strdup(text), level);
  }
  return level;
}

static int by_number(const void *a, const void *b) {
  const double first = (*(const SlLevel *const *)a)->number, second = (*(const SlLevel *const *)b)->number;
  return (first > second) - (first < second);
}

void sl_dimension_sort(SlDimension *dimension) {
  GPtrArray *levels = dimension->levels;
  for (guint place = 0; place < levels->len; place++)
    if (isnan(((const SlLevel *)levels->pdata[place])->number))
      return;
  dimension->numeric = true;
  g_ptr_array_sort(levels, by_number);
  for (guint place = 0; place < levels->len; place++)
    ((SlLevel *)levels->pdata[place])->place = place;
}

char *sl_dimension_heading(const SlDimension *dimension) {
  char *heading =
      dimension->unit ? g_strdup_printf("%s (%s)", dimension->name, dimension->unit) : g_strdup(dimension->name);
  heading[0] = g_ascii_toupper(heading[0]);
  return heading;
}

void sl_dimension_describe(const SlDimension *dimension, const SlLevel *level, GString *out) {
  if (*level->label == '{' && g_str_has_suffix(level->label, "}")) { /* a section's values name their own keys */
    g_string_append_printf(out, "%s%.*s", out->len > 0 ? ", " : "", (int)strlen(level->label) - 2, level->label + 1);
    return;
  }
  g_string_append_printf(out, "%s%s %s%s", out->len > 0 ? ", " : "", dimension->name,
                         g_str_equal(dimension->name, "ν") ? "= " : "", level->label);
  if (dimension->unit && !isnan(level->number))
    g_string_append_printf(out, " %s", dimension->unit);
}
