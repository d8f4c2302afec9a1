/* Mappings of keys, nested or dotted, into layers. */
#ifndef SL_SCENARIO_LAYER_H
#define SL_SCENARIO_LAYER_H

#include "scenario/setting.h"

/* Where a key was written, which decides what it may be. */
typedef enum { SL_SCOPE_FILE, SL_SCOPE_SCHEME, SL_SCOPE_SWEEP, SL_SCOPE_USER } SlScope;

static inline const SlSetting *sl_layer_at(const SlLayer *layer, size_t index) {
  return g_ptr_array_index(layer, index);
}

/* Adds what `value` sets under `name`, which is a key or a section, written at `place`. */
void sl_layer_read(SlReader *reader, SlScope scope, const char *name, SlPlace place, const SlNode *value,
                   SlLayer *layer);

/* One entry of a list of users. Never NULL. */
SlUserGroup *sl_layer_read_users(SlReader *reader, const SlNode *entry);

/* Reports a name that is neither a key nor a section, with the one that was likely meant. */
void sl_layer_refuse_name(SlReader *reader, SlScope scope, const char *name, SlPlace place);

/* Notes that the user failed to set this key, or those of this section. */
void sl_layer_doubt(SlReader *reader, const char *name);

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
