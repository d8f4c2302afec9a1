/* The value of each type of key, but for a list of users. */
#ifndef SL_SCENARIO_VALUE_H
#define SL_SCENARIO_VALUE_H

#include "scenario/setting.h"

/* An SlValueReader. */
bool sl_value_read(SlReader *reader, const SlNode *node, SlSetting *setting);

#endif
