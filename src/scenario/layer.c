#include "scenario/layer.h"

bool sl_layer_remove(SlLayer *layer, const SlKey *key) {
  const guint before = layer->len;
  for (guint i = before; i-- > 0;)
    if (sl_key_displaces(sl_layer_at(layer, i)->key, key))
      g_ptr_array_remove_index(layer, i);
  return layer->len < before;
}

void sl_layer_put(SlLayer *layer, const SlSetting *setting) {
  sl_layer_remove(layer, setting->key);
  guint position = 0;
  while (position < layer->len && sl_layer_at(layer, position)->key < setting->key)
    position++;
  g_ptr_array_insert(layer, (gint)position, (void *)(uintptr_t)setting);
}

bool sl_layer_has_refused(const SlLayer *layer) {
  for (guint i = 0; i < layer->len; i++)
    if (sl_layer_at(layer, i)->refused)
      return true;
  return false;
}

void sl_layer_report(SlReader *reader, const SlLayer *layer) {
  for (guint i = 0; i < layer->len; i++)
    sl_reader_report(reader, sl_layer_at(layer, i)->messages);
}

bool sl_layer_check_pair(SlReader *reader, const SlSetting *earlier, const SlSetting *later) {
  if (!sl_key_displaces(earlier->key, later->key))
    return true;
  sl_reader_report(reader, later->messages);
  if (earlier->key == later->key)
    return sl_fault(reader->faults, later->place, later->key->name, "is repeated (first on line %u); give it once",
                    MAX(earlier->place.line, 1));
  reader->misspelt[sl_key_number(later->key)] = true;
  return sl_fault(reader->faults, later->place, later->key->name,
                  "cannot go with %s; an MCS is either table and index, or qam, code_rate and nu", earlier->key->name);
}
