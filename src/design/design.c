#include "design/design.h"

#include <math.h>

#include "base/error.h"
#include "base/limits.h"
#include "design/selection.h"
#include "input/number.h"
#include "link/format.h"
#include "link/format_cache.h"
#include "results/text.h"
#include "sim/derived.h"

enum { MOST_BLOCKS = 1000000, MOST_RATES = 64, FEW_ERRORS = 10, WATCH_US = 100000 };

typedef struct {
  SlFormatKey reference;
  uint32_t candidates;
  SlSelectedMcs selected;
} Target;

struct SlDesign {
  SlPoint *point;
  uint32_t blocks;
  GArray *rates, *targets;
  GString *warnings;
  SlSelectionMeter meter;
  GAsyncQueue *finished;
};

static bool check_one_link(const SlScenario *scenario, const SlPoint *point, GError **error) {
  const SlSettings *settings = &point->settings;
  const char *axis = sl_scenario_axes(scenario)[0];
  if (axis)
    return sl_refuse(error, "a table is designed for one link, but %s is swept; --set 'sweep={}' removes the sweep",
                     axis);
  if (sl_scenario_point_count(scenario) > 1)
    return sl_refuse(error, "a table is designed for one link, but there are %zu schemes; keep one of them",
                     sl_scenario_point_count(scenario));
  if (sl_is_network(settings))
    return sl_refuse(error, "a table is designed for one link, not for a network; remove the network section");
  if (settings->user_count > 1)
    return sl_refuse(error, "a table is designed for one link, but there are %u users; set users to 1",
                     settings->user_count);
  if (settings->users[0].link.layers == SL_LAYERS_ADAPTIVE)
    return sl_refuse(error, "a table is designed for one rank, but link.layers is adaptive; set it to a number");
  if (settings->carrier.tdd_pattern[0])
    return sl_refuse(error, "a table is designed without carrier.tdd_pattern; set it to none, and give the age of the "
                            "soundings by srs.period_slots and srs.delay_slots");
  return true;
}

static bool count_blocks(SlDesign *design, GError **error) {
  const uint64_t blocks = (uint64_t)design->point->drops * design->point->settings.slots;
  if (blocks > MOST_BLOCKS)
    return sl_refuse(error, "drops times slots is how many blocks a candidate is judged by, and must be at most %d",
                     MOST_BLOCKS);
  design->blocks = (uint32_t)blocks;
  const double enough = ceil(FEW_ERRORS / design->point->settings.olla.target_bler - 1e-6);
  if (design->blocks < enough)
    g_string_append_printf(design->warnings,
                           "%u blocks are too few to judge by at this olla.target_bler; raise drops times slots to "
                           "%.0f or more\n",
                           design->blocks, enough);
  return true;
}

static int compare_numbers(const void *first, const void *second) {
  const double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

/* Numbers between 0 and `high`, sorted. */
static GArray *read_list(const char *option, const char *text, double high, guint most, GError **error) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_auto(GStrv) items = g_strsplit(valid, ",", -1);
  if (!items[0] || g_strv_length(items) > most) {
    sl_refuse(error, "%s takes 1 to %u numbers, with commas between", option, most);
    return NULL;
  }
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  for (char **item = items; *item; item++) {
    double number = 0;
    if (sl_number_parse(g_strstrip(*item), &(SlRange){.high = high}, &number) || number <= 0 || number >= high) {
      sl_refuse(error, "%s: '%s' is not a number above 0 and below %.0f", option, *item, high);
      return NULL;
    }
    for (guint i = 0; i < numbers->len; i++) {
      if (g_array_index(numbers, double, i) == number) {
        sl_refuse(error, "%s: '%s' is repeated", option, *item);
        return NULL;
      }
    }
    g_array_append_val(numbers, number);
  }
  g_array_sort(numbers, compare_numbers);
  return g_steal_pointer(&numbers);
}

/* With no rates to shape at, every candidate is unshaped. */
static bool read_rates(SlDesign *design, const SlDesignOptions *options, GError **error) {
  if (options->unshaped && options->rates)
    return sl_refuse(error, "--rates lists the code rates to shape at, so it cannot go with --unshaped");
  if (options->unshaped)
    design->rates = g_array_new(FALSE, FALSE, sizeof(double));
  else
    design->rates = read_list("--rates", options->rates ? options->rates : SL_DESIGN_RATES, 1, MOST_RATES, error);
  return design->rates;
}

static bool aim_at_efficiencies(SlDesign *design, SlFormatKey key, const char *list, GError **error) {
  g_autoptr(GArray) efficiencies = read_list("--efficiency", list, SL_MAX_QM, SL_MAX_MCS_ROWS, error);
  if (!efficiencies)
    return false;
  for (key.mcs.index = 0; key.mcs.index < efficiencies->len; key.mcs.index++) {
    const double efficiency = g_array_index(efficiencies, double, key.mcs.index);
    if (!sl_unshaped_reference(&key, efficiency))
      return sl_refuse(error, "--efficiency: no QAM order carries %s bit per symbol on this allocation",
                       sl_digits(efficiency).text);
    g_array_append_vals(design->targets, &(Target){.reference = key}, 1);
  }
  return true;
}

/* The reference is a candidate too, so in a search without shaping a shaped row gives only its efficiency. */
static bool refer_to_row(SlFormatKey *key, const SlMcs *row, bool unshaped, GError **error) {
  key->mcs = *row;
  if (!unshaped || !sl_mcs_is_shaped(row))
    return sl_format_fits(key, error);
  return sl_unshaped_reference(key, sl_mcs_spectral_efficiency(row)) ||
         sl_refuse(error, "no QAM order carries its efficiency unshaped");
}

static void aim_at_table(SlDesign *design, SlFormatKey key, bool unshaped) {
  uint32_t count = 0;
  const SlMcs *rows = sl_allowed_rows(&design->point->settings.users[0].mcs, &count);
  for (uint32_t row = 0; row < count; row++) {
    g_autoptr(GError) reason = NULL;
    if (refer_to_row(&key, &rows[row], unshaped, &reason))
      g_array_append_vals(design->targets, &(Target){.reference = key}, 1);
    else
      g_string_append_printf(design->warnings, "index %u is left out, since it does not fit the allocation: %s\n",
                             key.mcs.index, reason->message);
  }
}

static bool aim(SlDesign *design, const SlDesignOptions *options, GError **error) {
  const SlSettings *settings = &design->point->settings;
  const SlUserSettings *user = &settings->users[0];
  const SlFormatKey key = sl_format_key(&settings->carrier, &user->link, settings->carrier.prbs, user->link.layers);
  if (options->efficiencies)
    return aim_at_efficiencies(design, key, options->efficiencies, error);
  aim_at_table(design, key, options->unshaped);
  return true;
}

SlDesign *sl_design_new(const SlScenario *scenario, const SlDesignOptions *options, GError **error) {
  SlDesign *design = g_new0(SlDesign, 1);
  design->point = sl_point_new(scenario, 0);
  design->targets = g_array_new(FALSE, FALSE, sizeof(Target));
  design->warnings = g_string_new(NULL);
  design->finished = g_async_queue_new();
  if (read_rates(design, options, error) && check_one_link(scenario, design->point, error) &&
      count_blocks(design, error) && aim(design, options, error))
    return design;
  sl_design_free(design);
  return NULL;
}

void sl_design_free(SlDesign *design) {
  sl_point_free(design->point);
  g_clear_pointer(&design->rates, g_array_unref);
  g_array_unref(design->targets);
  g_string_free(design->warnings, TRUE);
  g_async_queue_unref(design->finished);
  g_free(design);
}

static void judge_target(void *item, void *context) {
  Target *target = item;
  SlDesign *design = context;
  if (!design->meter.abandoned) {
    g_autoptr(GArray) candidates = sl_candidates_new(&target->reference, design->rates);
    target->candidates = candidates->len;
    target->selected = sl_select_mcs(&design->point->settings, design->blocks, candidates, &design->meter);
  }
  g_async_queue_push(design->finished, target);
}

static void await_targets(SlDesign *design, SlDesignWatch watch, void *context) {
  static const double typical_passes = 6;
  SlProgress progress = {.points = design->targets->len};
  double done_slots = 0;
  while (progress.points_done < progress.points) {
    const bool finished = g_async_queue_timeout_pop(design->finished, WATCH_US);
    progress.points_done += finished;
    progress.simulated_slots = design->meter.simulated_blocks;
    const double slots = (double)progress.simulated_slots;
    done_slots = finished ? slots : done_slots;
    const double each =
        progress.points_done ? done_slots / (double)progress.points_done : typical_passes * design->blocks;
    progress.slots_left = fmax(each * (double)progress.points - slots, 0);
    progress.fraction_done = slots / fmax(slots + progress.slots_left, 1);
    if (!design->meter.abandoned && !watch(context, &progress))
      design->meter.abandoned = true;
  }
}

/* An error floor, as from old soundings, can put a row out of reach. */
static bool drop_unreached(SlDesign *design, GError **error) {
  for (guint i = 0; i < design->targets->len;) {
    const Target *target = &g_array_index(design->targets, Target, i);
    if (!isnan(target->selected.snr_db.value)) {
      i++;
      continue;
    }
    g_string_append_printf(design->warnings,
                           "index %u is left out, since no candidate reaches olla.target_bler by %d dB\n",
                           target->reference.mcs.index, SL_DESIGN_MOST_SNR_DB);
    g_array_remove_index(design->targets, i);
  }
  return design->targets->len > 0 ||
         sl_refuse(error, "no row reaches olla.target_bler on this link, even at %d dB", SL_DESIGN_MOST_SNR_DB);
}

bool sl_design_run(SlDesign *design, uint32_t threads, SlDesignWatch watch, void *context, GError **error) {
  const guint count = design->targets->len;
  g_autoptr(GError) cause = NULL;
  GThreadPool *pool = g_thread_pool_new(judge_target, design, (int)MIN(threads, count), TRUE, &cause);
  /* The highest rows take longest, so they start first. */
  for (guint i = count; !cause && i-- > 0;)
    g_thread_pool_push(pool, &g_array_index(design->targets, Target, i), NULL);
  if (!cause)
    await_targets(design, watch, context);
  if (pool)
    g_thread_pool_free(pool, FALSE, TRUE);
  if (!cause && !design->meter.abandoned)
    return drop_unreached(design, error);
  g_set_error_literal(error, SL_ERROR, SL_ERROR_FAILURE, cause ? cause->message : "interrupted; no table was written");
  return false;
}

char *sl_design_table(const SlDesign *design) {
  GString *out = g_string_new("index,qam,code_rate,nu,spectral_efficiency,payload_bits,snr_db,snr_db_low,snr_db_high,"
                              "reference_snr_db,candidates\n");
  for (guint i = 0; i < design->targets->len; i++) {
    const Target *target = &g_array_index(design->targets, Target, i);
    const SlSelectedMcs *selected = &target->selected;
    const SlMcs *mcs = &selected->best.mcs;
    g_string_append_printf(out, "%u,%u,%s,%s,", mcs->index, 1U << mcs->qm, sl_digits(mcs->code_rate).text,
                           sl_digits(mcs->nu).text);
    const double figures[] = {sl_mcs_spectral_efficiency(mcs), selected->best.payload_bits,
                              selected->snr_db.value,          selected->snr_db.low,
                              selected->snr_db.high,           selected->reference_snr_db};
    for (size_t j = 0; j < G_N_ELEMENTS(figures); j++) {
      sl_text_append_fixed(out, figures[j], 6);
      g_string_append_c(out, ',');
    }
    g_string_append_printf(out, "%u\n", target->candidates);
  }
  return g_string_free(out, FALSE);
}

char *sl_design_take_warnings(SlDesign *design) {
  char *warnings = g_strdup(design->warnings->str);
  g_string_truncate(design->warnings, 0);
  return warnings;
}
