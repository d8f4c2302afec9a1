/* What was simulated, in a line or two. */
#include <math.h>
#include <stdlib.h>

#include "report/html.h"
#include "report/page.h"
#include "results/text.h"
#include "sim/derived.h"

enum { MOST_LISTED = 4, DIGITS = 4 };

typedef enum {
  ANTENNAS,
  LAYERS,
  PRBS,
  SPACING,
  MODEL,
  DELAY_SPREAD,
  DOPPLER,
  TX_CORRELATION,
  RX_CORRELATION,
  SNR,
  SITES,
  USERS,
  FIDELITY,
  DROPS,
  SLOTS,
  BUILD,
  FACTS,
} Fact;

static const struct {
  const char *before, *after;
  const char *unsaid; /* a value that is not worth a word if it is the only one */
  bool counted;       /* the word after it has a plural */
} wording[FACTS] = {
    [ANTENNAS] = {"MIMO ", " (Tx × Rx)"},
    [LAYERS] = {" · rank ", ""},
    [PRBS] = {" · ", " PRB", .counted = true},
    [SPACING] = {" at ", " kHz"},
    [MODEL] = {" · channel ", ""},
    [DELAY_SPREAD] = {", delay spread ", " ns"},
    [DOPPLER] = {", Doppler ", " Hz"},
    [TX_CORRELATION] = {", Tx correlation ", "", "0"},
    [RX_CORRELATION] = {", Rx correlation ", "", "0"},
    [SNR] = {" · SNR ", " dB"},
    [SITES] = {" · ", " site", "0", true},
    [USERS] = {" · ", " user", "1", true},
    [FIDELITY] = {" · ", " link"},
    [DROPS] = {" · ", " drop", .counted = true},
    [SLOTS] = {" of ", " slot", .counted = true},
    [BUILD] = {" · build ", ""},
};

/* The values that a fact takes. One more than can be listed shows that there are too many. */
typedef struct {
  char *texts[MOST_LISTED + 1];
  double least, most;
  guint count;
  bool words; /* some are not numbers */
} Values;

static void note_text(Values *values, const char *text) {
  const double number = sl_text_number(text);
  values->words |= isnan(number);
  values->least = values->count == 0 ? number : fmin(values->least, number);
  values->most = values->count == 0 ? number : fmax(values->most, number);
  for (guint i = 0; i < values->count; i++)
    if (g_str_equal(values->texts[i], text))
      return;
  if (values->count <= MOST_LISTED)
    values->texts[values->count++] = g_strdup(text);
}

static void note(Values *values, double number) {
  g_autoptr(GString) text = g_string_new(NULL);
  sl_text_append_number(text, number, DIGITS);
  if (text->len > 0)
    note_text(values, text->str);
}

static bool same_model(const SlChannelModel *a, const SlChannelModel *b) {
  if (a->kind != b->kind || a->kind != SL_CHANNEL_TAPS)
    return a->kind == b->kind;
  bool same = a->profile.tap_count == b->profile.tap_count;
  for (uint32_t tap = 0; same && tap < a->profile.tap_count; tap++)
    same = a->profile.taps[tap].delay == b->profile.taps[tap].delay &&
           a->profile.taps[tap].power_db == b->profile.taps[tap].power_db;
  return same;
}

static const char *model_name(const SlChannelModel *model) {
  g_autofree SlChannelModel *builtin = g_new0(SlChannelModel, 1);
  for (const char *const *name = sl_channel_model_names; *name; name++)
    if (sl_channel_model_builtin(*name, builtin) && same_model(model, builtin))
      return *name;
  return model->kind == SL_CHANNEL_RECORDED ? "recorded" : "own profile";
}

/* `models` are those whose names have been noted. */
static void note_user(Values *facts, GHashTable *models, const SlSettings *settings, const SlUserSettings *user) {
  g_autofree char *antennas = g_strdup_printf("%u × %u", settings->tx_antennas, user->rx_antennas);
  note_text(&facts[ANTENNAS], antennas);
  if (user->link.layers == SL_LAYERS_ADAPTIVE)
    note_text(&facts[LAYERS], "adaptive");
  else
    note(&facts[LAYERS], user->link.layers);
  note_text(&facts[FIDELITY], user->link.fidelity == SL_FIDELITY_ABSTRACT ? "abstract" : "bit-true");
  if (!sl_is_network(settings) && user->snr_timetable.count == 0)
    note(&facts[SNR], user->snr_db);

  const SlChannelSettings *channel = &user->channel;
  if (g_hash_table_add(models, GSIZE_TO_POINTER((uintptr_t)channel->model)))
    note_text(&facts[MODEL], model_name(channel->model));
  if (channel->model->kind != SL_CHANNEL_TAPS)
    return;
  if (channel->model->profile.normalised && channel->model->profile.tap_count > 1)
    note(&facts[DELAY_SPREAD], channel->delay_spread_ns);
  note(&facts[DOPPLER], channel->doppler_hz);
  note(&facts[TX_CORRELATION], channel->tx_correlation);
  note(&facts[RX_CORRELATION], channel->rx_correlation);
}

static void note_row(Values *facts, GHashTable *models, const SlSummaryRow *row) {
  g_autoptr(SlPoint) point = sl_point_new(row->source->scenario, row->point);
  const SlSettings *settings = &point->settings;
  note(&facts[PRBS], settings->carrier.prbs);
  note(&facts[SPACING], settings->carrier.subcarrier_spacing_khz);
  note(&facts[SITES], settings->network.deployment.sites);
  note(&facts[USERS], settings->user_count);
  note(&facts[DROPS], row->summary.value[SL_COLUMN_DROPS]);
  note(&facts[SLOTS], settings->slots);
  for (uint32_t user = 0; user < settings->user_count; user++)
    note_user(facts, models, settings, &settings->users[user]);
  if (row->network && settings->network.bit_true_cell != SL_NO_CELL)
    note_text(&facts[FIDELITY], "bit-true");
}

static int by_number(const void *a, const void *b) {
  const double first = sl_text_number(*(char *const *)a), second = sl_text_number(*(char *const *)b);
  return (first > second) - (first < second);
}

static void append_values(Values *values, guint most_listed, GString *out) {
  if (!values->words)
    qsort(values->texts, values->count, sizeof *values->texts, by_number);
  if (values->count > most_listed && values->words) {
    g_string_append(out, "varies");
  } else if (values->count > most_listed) {
    sl_text_append_number(out, values->least, DIGITS);
    sl_text_append_number(g_string_append(out, " to "), values->most, DIGITS);
  } else {
    for (guint i = 0; i < values->count; i++)
      sl_html_element(out, i == 0 ? "" : i + 1 < values->count ? ", " : " or ", values->texts[i], "");
  }
}

void sl_page_set_up(const SlReportData *data, GString *out) {
  Values facts[FACTS] = {0};
  g_autoptr(GHashTable) models = g_hash_table_new(NULL, NULL);
  for (guint index = 0; index < data->rows->len; index++)
    note_row(facts, models, data->rows->pdata[index]);
  for (uint32_t i = 0; i < data->source_count; i++)
    for (guint build = 0; build < data->sources[i].provenance->builds->len; build++)
      note_text(&facts[BUILD], data->sources[i].provenance->builds->pdata[build]);

  g_string_append(out, "<p>");
  for (Fact fact = 0; fact < FACTS; fact++) {
    Values *values = &facts[fact];
    if (data->rows->len > 0 && values->count > (g_strcmp0(values->texts[0], wording[fact].unsaid) == 0)) {
      append_values(values, fact == DROPS ? 1 : MOST_LISTED, g_string_append(out, wording[fact].before));
      g_string_append_printf(out, "%s%s", wording[fact].after, wording[fact].counted && values->most > 1 ? "s" : "");
    }
    for (guint i = 0; i < values->count; i++)
      g_free(values->texts[i]);
  }
  g_string_append(out, "</p>\n");
}
