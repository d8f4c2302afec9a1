#include "scenario/value.h"
#include "input/text.h"
#include "scenario/files.h"
#include <stdlib.h>
#include <string.h>

static bool read_number(SlReader *reader, const SlNode *node, SlSetting *setting) {
  const char *cause = sl_number_parse(node->text, &setting->key->range, &setting->number);
  if (cause)
    return sl_setting_refuse(reader, setting->key, node, cause);
  setting->text = sl_pool_text(reader->pool, sl_setting_spell_number(setting->key, setting->number).text);
  return true;
}

static bool read_seed(SlReader *reader, const SlNode *node, SlSetting *setting) {
  guint64 seed = 0;
  g_autofree char *text = sl_text_trim(node->text);
  const bool hexadecimal = g_ascii_strncasecmp(text, "0x", 2) == 0;
  if (!g_ascii_string_to_unsigned(text + (hexadecimal ? 2 : 0), hexadecimal ? 16 : 10, 0, G_MAXUINT64, &seed, NULL)) {
    /* Other spellings go through a double, which is exact only so far. */
    double number = 0;
    const char *cause = sl_number_parse(text, &(SlRange){.high = 0x1p53 - 1, .whole = true}, &number);
    if (cause)
      return sl_setting_refuse(reader, setting->key, node, cause);
    seed = (guint64)number;
  }
  g_autofree char *digits = g_strdup_printf("%" G_GUINT64_FORMAT, seed);
  setting->seed = seed;
  setting->text = sl_pool_text(reader->pool, digits);
  return true;
}

static bool read_switch(SlReader *reader, const SlNode *node, SlSetting *setting) {
  static const char *const spellings[] = {"false", "true", "no", "yes", "off", "on", "n", "y", "0", "1"};
  g_autofree char *text = sl_text_trim(node->text);
  for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
    if (g_ascii_strcasecmp(text, spellings[i]) == 0) {
      setting->number = (double)(i % 2);
      setting->text = spellings[i % 2];
      return true;
    }
  return sl_setting_refuse(reader, setting->key, node, "is not allowed");
}

static bool find_choice(const SlNode *node, SlSetting *setting) {
  const SlKey *key = setting->key;
  for (size_t i = 0; sl_key_choice(key, i); i++)
    if (sl_text_same_name(node->text, sl_key_choice(key, i))) {
      setting->number = (double)i;
      setting->object = key->rows ? key->rows[i] : NULL;
      setting->text = sl_key_choice(key, i);
      return true;
    }
  return false;
}

static bool refuse_choice(SlReader *reader, const SlKey *key, const SlNode *node, const char *cause) {
  const char *nearest = NULL;
  unsigned fewest = G_MAXUINT;
  for (size_t i = 0; sl_key_choice(key, i); i++) {
    const unsigned slips = sl_text_slips(node->text, sl_key_choice(key, i));
    nearest = slips < fewest ? sl_key_choice(key, i) : nearest;
    fewest = MIN(fewest, slips);
  }
  g_autofree char *hinted = nearest ? g_strdup_printf("%s (did you mean %s?)", cause, nearest) : g_strdup(cause);
  return sl_setting_refuse(reader, key, node, hinted);
}

static bool read_qam(SlReader *reader, const SlNode *node, SlSetting *setting) {
  uint32_t qm = 0;
  if (!sl_number_read_qam(node, setting->key->name, reader->faults, &qm))
    return false;
  setting->number = qm;
  setting->text = sl_pool_text(reader->pool, sl_digits(1U << qm).text);
  return true;
}

static bool means_none(const SlNode *node) {
  return sl_node_item_count(node) == 0 || sl_text_same_name(node->text, "none");
}

static bool read_tdd_pattern(SlReader *reader, const SlNode *node, SlSetting *setting) {
  setting->text = "none";
  setting->object = "";
  if (means_none(node))
    return true;
  g_autofree char *pattern = g_strstrip(g_ascii_strup(node->text, -1));
  const size_t length = strlen(pattern);
  if (length > SL_MAX_TDD_SLOTS || strspn(pattern, "DSU") < length || !strchr(pattern, 'D') || !strchr(pattern, 'U'))
    return sl_setting_refuse(reader, setting->key, node, "is not allowed");
  setting->object = setting->text = sl_pool_text(reader->pool, pattern);
  return true;
}

static bool read_snr_step(SlReader *reader, const SlNode *node, const char *key, SlSnrStep *step) {
  static const char *const fields[] = {"slot", "snr_db", NULL};
  static const SlRange slots = {.high = SL_MAX_SLOTS, .whole = true};
  static const SlRange snrs = {.low = SL_MIN_SNR_DB, .high = SL_MAX_SNR_DB, .unit = "dB"};
  if (!sl_node_check_fields(node, fields, 2, key, reader->faults))
    return false;
  double slot = 0;
  const bool has_slot = sl_number_read(sl_node_find(node, "slot"), &slots, key, reader->faults, &slot);
  step->slot = has_slot ? (uint32_t)slot : 0;
  return sl_number_read(sl_node_find(node, "snr_db"), &snrs, key, reader->faults, &step->snr_db) && has_slot;
}

static int compare_steps(const void *a, const void *b) {
  return (int)((const SlSnrStep *)a)->slot - (int)((const SlSnrStep *)b)->slot;
}

static bool read_timetable(SlReader *reader, const SlNode *node, SlSetting *setting) {
  static const SlSnrTimetable empty;
  setting->text = "none";
  setting->object = &empty;
  if (means_none(node))
    return true;
  const size_t count = sl_node_item_count(node);
  if (count > SL_MAX_SNR_STEPS)
    return sl_setting_refuse(reader, setting->key, node, "is too long");
  SlSnrTimetable *timetable = sl_pool_alloc(reader->pool, sizeof *timetable);
  for (size_t i = 0; i < count; i++)
    if (read_snr_step(reader, sl_node_item(node, i), setting->key->name, &timetable->steps[timetable->count]))
      timetable->count++;
  qsort(timetable->steps, timetable->count, sizeof *timetable->steps, compare_steps);
  g_autoptr(GString) text = g_string_new(NULL);
  for (uint32_t i = 0; i < timetable->count; i++) {
    const SlSnrStep *step = &timetable->steps[i];
    if (i > 0 && step->slot == step[-1].slot)
      return sl_fault(reader->faults, node->place, setting->key->name, "slot %u is repeated", step->slot);
    g_string_append_printf(text, "%s{slot: %u, snr_db: %s}", i ? ", " : "[", step->slot, sl_digits(step->snr_db).text);
  }
  setting->object = timetable;
  setting->text = sl_pool_text(reader->pool, g_string_append_c(text, ']')->str);
  return timetable->count == count;
}

/* An MCS table or a channel model: built in, in a file, or written out. */
static bool read_table(SlReader *reader, const SlNode *node, SlSetting *setting) {
  if (find_choice(node, setting)) {
    sl_files_take_builtin(reader, setting);
    return true;
  }
  if (node->kind == SL_NODE_MAPPING)
    return sl_files_read_inline(reader, node, setting);
  g_autofree char *path = sl_files_find(reader, node);
  if (path)
    return sl_files_read(reader, node, path, setting);
  g_autofree char *cause =
      g_strdup_printf("is neither built in nor a file in %s", reader->folder ? reader->folder : "reach");
  return refuse_choice(reader, setting->key, node, cause);
}

bool sl_value_read(SlReader *reader, const SlNode *node, SlSetting *setting) {
  switch (setting->key->type) {
  case SL_KEY_WHOLE:
  case SL_KEY_REAL:
  case SL_KEY_USERS:
    return read_number(reader, node, setting);
  case SL_KEY_SEED:
    return read_seed(reader, node, setting);
  case SL_KEY_SWITCH:
    return read_switch(reader, node, setting);
  case SL_KEY_CHOICE:
  case SL_KEY_ROW:
    return find_choice(node, setting) || refuse_choice(reader, setting->key, node, "is not allowed");
  case SL_KEY_QAM:
    return read_qam(reader, node, setting);
  case SL_KEY_TDD_PATTERN:
    return read_tdd_pattern(reader, node, setting);
  case SL_KEY_TIMETABLE:
    return read_timetable(reader, node, setting);
  case SL_KEY_MCS_TABLE:
  case SL_KEY_CHANNEL_MODEL:
    return read_table(reader, node, setting);
  }
  g_assert_not_reached();
}
