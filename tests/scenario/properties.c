/* Seeded random input, held to the promises that the fuzzers check. */
#include "fuzz/promises.h"
#include "scenario/keys.h"
#include "scenario/support.h"

static size_t below(SlRandom *random, size_t count) {
  return (size_t)(sl_random_u64(random) % count);
}

static bool keeps_promises(Verdict verdict, const GString *input) {
  if (verdict.broken)
    CHECK_TEXT(FORMAT("%s, for %s", verdict.broken, input->str), "");
  return verdict.accepted;
}

static void mutate(SlRandom *random, GString *text) {
  static const char *const pieces[] = {",",  ";",    "\t",  "\n",   "\"", "'",  ": ", "- ",   "[",      "]",  "{",
                                       "}",  "&a ",  "*a ", "<<: ", "#",  "0",  "-",  "1e99", ".nan",   "/0", "\xFF",
                                       "\r", "\xC2", "~",   "auto", "%",  "\\", ".",  "none", "\n---\n"};
  const size_t at = below(random, text->len), length = 1 + below(random, MIN(text->len - at, 12));
  const size_t kind = below(random, 8);
  if (kind == 0 && text->len > length)
    g_string_erase(text, (gssize)at, (gssize)length);
  else if (kind == 1)
    g_string_insert_len(text, (gssize)below(random, text->len), text->str + at, (gssize)length);
  else if (kind == 2)
    text->str[at] = (char)below(random, 256);
  else if (kind > 3)
    text->str[at] = g_ascii_isdigit(text->str[at]) ? (char)('0' + below(random, 10)) : g_ascii_toupper(text->str[at]);
  else
    g_string_insert(text, (gssize)at, pieces[below(random, G_N_ELEMENTS(pieces))]);
}

static void check_mutants(const char *seed_file, Verdict (*judge)(const void *, size_t), unsigned count) {
  g_autofree char *seed = NULL;
  if (!CHECK(g_file_get_contents(keep(test_source_path(FORMAT("tests/fuzz/seeds/%s", seed_file))), &seed, NULL, NULL)))
    return;
  g_autoptr(GString) text = g_string_new(seed);
  CHECK(keeps_promises(judge(text->str, text->len), text));
  SlRandom random = test_random(g_str_hash(seed_file));
  unsigned accepted = 0;
  for (unsigned i = 0; i < count; i++) {
    g_string_assign(text, seed);
    for (size_t changes = 1 + below(&random, 3); changes > 0; changes--)
      mutate(&random, text);
    accepted += keeps_promises(judge(text->str, text->len), text);
  }
  CHECK_BETWEEN(accepted, 1, count - 1);
}

TEST(a_damaged_scenario_is_refused_or_round_trips) {
  check_mutants("scenario/study.yaml", judge_scenario, 400);
  check_mutants("scenario/users.yaml", judge_scenario, 400);
  check_mutants("scenario/units.yaml", judge_scenario, 400);
  check_mutants("scenario/overrides.yaml", judge_scenario, 400);
}

TEST(a_damaged_table_is_refused_or_round_trips) {
  check_mutants("table/plain.csv", judge_table, 600);
  check_mutants("table/spreadsheet.csv", judge_table, 600);
  check_mutants("table/profile.csv", judge_table, 600);
  check_mutants("table/pasted.txt", judge_table, 300);
  check_mutants("table/markdown.txt", judge_table, 300);
}

/* Within the key's own range, often at an end of it. */
static const char *random_value(SlRandom *random, const SlKey *key) {
  size_t choices = 0;
  while (sl_key_choice(key, choices))
    choices++;
  if (choices > 0)
    return sl_key_choice(key, below(random, choices));
  while (key->range.among && key->range.among[choices])
    choices++;
  if (choices > 0)
    return FORMAT("%u", key->range.among[below(random, choices)]);
  if (key->range.high == 0 || (key->default_text && below(random, 4) == 0))
    return key->default_text;
  if (key->convert) /* few values are a bandwidth of NR's, or a whole number of slots */
    return FORMAT("%zu", 10 + 10 * below(random, 5));
  const double share = CLAMP(1.4 * sl_random_uniform(random) - 0.2, 0, 1);
  const double value = key->range.low * (1 - share) + share * key->range.high;
  return FORMAT("%s", sl_digits(key->range.whole ? (double)(int64_t)value : value).text);
}

static void append_settings(SlRandom *random, GString *text, const char *format, bool per_user) {
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++)
    if (key->type != SL_KEY_USERS && (!per_user || sl_key_is_per_user(key)) && below(random, 40) == 0)
      g_string_append_printf(text, format, key->name, random_value(random, key));
}

TEST(random_scenarios_round_trip) {
  SlRandom random = test_random(1);
  unsigned accepted = 0;
  for (unsigned i = 0; i < 200; i++) {
    g_autoptr(GString) text = g_string_new(below(&random, 2) ? "network.sites: none\n" : "network.sites: 7\n");
    append_settings(&random, text, "%s: %s\n", false);
    g_string_append(text, "users:\n- count: 2\n- count: 1\n");
    append_settings(&random, text, "  %s: %s\n", true);
    g_string_append(text, "schemes:\n- name: A\n- name: B\n");
    append_settings(&random, text, "  %s: %s\n", false);
    g_string_append(text, "sweep:\n");
    append_settings(&random, text, "  %s: [%s]\n", false);
    append_settings(&random, text, "\n--set %s=%s", false);
    accepted += keeps_promises(judge_scenario(text->str, text->len), text);
  }
  CHECK_BETWEEN(accepted, 40, 200);
}
