#include "scenario/setting.h"

#include "input/text.h"

bool sl_setting_refuse(SlReader *reader, const SlKey *key, const SlNode *node, const char *cause) {
  g_autofree char *allowed = sl_key_describe(key);
  return sl_node_refuse(node, cause, allowed, key->name, reader->faults);
}

SlDigits sl_setting_spell_number(const SlKey *key, double number) {
  const char *word = key->type == SL_KEY_CHOICE ? key->choices[(size_t)number] : NULL;
  if (key->range.word && number == key->range.word_value)
    word = key->range.word;
  if (!word)
    return sl_digits(number);
  SlDigits spelling;
  g_strlcpy(spelling.text, word, sizeof spelling.text);
  return spelling;
}

const SlSetting *sl_setting_read(SlReader *reader, const SlKey *key, const SlNode *node, SlValueReader read_value) {
  if (sl_faults_full(reader->faults))
    return NULL;
  SlSetting *setting = sl_pool_alloc(reader->pool, sizeof *setting);
  *setting = (SlSetting){.key = key, .place = node->place, .text = "auto"};
  setting->automatic = key->auto_default.value && sl_text_same_name(node->text, "auto");
  const bool takes_list = key->type == SL_KEY_TIMETABLE || key->type == SL_KEY_USERS;
  const SlMessages outer = sl_reader_hold(reader);
  if (node->kind == SL_NODE_LIST && !takes_list && sl_node_item_count(node) > 0)
    setting->refused =
        !sl_setting_refuse(reader, key, node, "is not one value (to try several, put the key under sweep)");
  else
    setting->refused = !setting->automatic && !read_value(reader, node, setting);
  setting->messages = sl_reader_stop_holding(reader, outer);
  if (setting->refused) {
    setting->text = sl_pool_text(reader->pool, node->text);
    setting->object = NULL;
  }
  return setting;
}
