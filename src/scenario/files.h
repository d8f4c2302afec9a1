/* The values of mcs.table and channel.model. Each is made once, however many settings name it. */
#ifndef SL_SCENARIO_FILES_H
#define SL_SCENARIO_FILES_H

#include "scenario/setting.h"

enum { SL_MAX_TABLES = 1000 };

/* The one that the setting's text names. */
void sl_files_take_builtin(SlReader *reader, SlSetting *setting);

/* The path of the regular file that the node names, or NULL. */
char *sl_files_find(SlReader *reader, const SlNode *name);

bool sl_files_read(SlReader *reader, const SlNode *name, const char *path, SlSetting *setting);

/* From {name, rows} or {name, file}. */
bool sl_files_read_inline(SlReader *reader, const SlNode *node, SlSetting *setting);

#endif
