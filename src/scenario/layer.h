/* Sets of settings, with at most one for each key. */
#ifndef SL_SCENARIO_LAYER_H
#define SL_SCENARIO_LAYER_H

#include "scenario/setting.h"

static inline const SlSetting *sl_layer_at(const SlLayer *layer, size_t index) {
  return g_ptr_array_index(layer, index);
}

/* Reports it if the two cannot be given side by side, with the messages of the later, which is then left out. */
bool sl_layer_check_pair(SlReader *reader, const SlSetting *earlier, const SlSetting *later);

bool sl_layer_has_refused(const SlLayer *layer);

/* Makes the messages of its settings count. */
void sl_layer_report(SlReader *reader, const SlLayer *layer);

/* Removes what a setting of this key displaces. True if there was any. */
bool sl_layer_remove(SlLayer *layer, const SlKey *key);

/* Adds a setting, in place of what it displaces. */
void sl_layer_put(SlLayer *layer, const SlSetting *setting);

#endif
