/* Mappings of keys, nested or dotted, into settings. A list of users is a list of such mappings. */
#ifndef SL_SCENARIO_SECTION_H
#define SL_SCENARIO_SECTION_H

#include "scenario/names.h"
#include "scenario/setting.h"

/* Adds what `value` sets under `name`, which is a key or a section, written at `place`. */
void sl_section_read(SlReader *reader, SlScope scope, const char *name, SlPlace place, const SlNode *value,
                     SlSettingList *settings);

#endif
