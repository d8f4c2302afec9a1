/* One key with its value, and lists of them. */
#ifndef SL_SCENARIO_SETTING_H
#define SL_SCENARIO_SETTING_H

#include "scenario/reader.h"

typedef struct {
  const SlKey *key;
  SlPlace place;
  const char *text; /* in its one standard spelling; a file's name as it was given */
  bool automatic;   /* given as `auto` */
  bool refused;     /* its default stands in for it */
  const SlMessages *messages;
  union {
    double number; /* also switches, choices, Qm and the count of users */
    uint64_t seed;
  };
  const void *object; /* a row, timetable, MCS table or channel model; for users, a list of SlUserGroup or NULL */
  const char *digest; /* of a table, profile or recording that is not built in */
  const char *path;   /* of a recording, absolute */
} SlSetting;

/* What the file, a scheme, a value of an axis or a user sets: SlSetting pointers, in the order of the keys. */
typedef GPtrArray SlSettingList;

typedef struct {
  uint32_t count;
  SlSettingList *settings;
} SlUserGroup;

/* Fills in a setting that has its key, or reports why not. */
typedef bool (*SlValueReader)(SlReader *reader, const SlNode *node, SlSetting *setting);

/* The setting holds its own messages, and is returned even if it is refused. NULL if there are too many faults. */
const SlSetting *sl_setting_read(SlReader *reader, const SlKey *key, const SlNode *node, SlValueReader read_value);

/* Reports that the node `cause`, and what the key allows. Returns false. */
bool sl_setting_refuse(SlReader *reader, const SlKey *key, const SlNode *node, const char *cause);

/* As a scenario would write this value of the key. */
SlDigits sl_setting_spell_number(const SlKey *key, double number);

#endif
