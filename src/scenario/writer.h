/* Settings back into YAML. */
#ifndef SL_SCENARIO_WRITER_H
#define SL_SCENARIO_WRITER_H

#include "scenario/contents.h"

typedef enum {
  SL_STYLE_LABEL,    /* one line for a person to read, with files by their names */
  SL_STYLE_COMPLETE, /* loads from anywhere */
} SlStyle;

/* Quoted unless every YAML reader takes it for text as it stands. */
void sl_write_text(GString *out, const char *text);
void sl_write_value(GString *out, const SlSetting *setting, SlStyle style);

/* Adds to an open mapping, and closes it. */
void sl_write_settings(GString *out, const SlSettingList *settings, SlStyle style);

/* `groups` is a list of SlUserGroup. */
void sl_write_users(GString *out, const GPtrArray *groups, SlStyle style);
void sl_write_axis_value(GString *out, const SlAxis *axis, const SlVariant *value, SlStyle style);

#endif
