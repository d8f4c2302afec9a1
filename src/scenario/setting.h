/* One key with its value, and sets of them. */
#ifndef SL_SCENARIO_SETTING_H
#define SL_SCENARIO_SETTING_H

#include "scenario/keys.h"

typedef struct {
  const SlKey *key;
  SlPlace place;
  const char *text; /* in its one standard spelling; a file's name as it was given */
  bool automatic;   /* left to the key's rule */
  union {
    double number; /* also switches, choices, Qm and the count of users */
    uint64_t seed;
  };
  const void *object; /* a row, timetable, MCS table or channel model; for users, a list of SlUserGroup or NULL */
  const char *digest; /* of a table, profile or recording that is not built in */
  const char *path;   /* of a recording, absolute */
} SlSetting;

/* What the file, a scheme, a value of an axis or a user sets: SlSetting pointers, in the order of the keys. */
typedef GPtrArray SlLayer;

typedef struct {
  uint32_t count;
  SlLayer *layer;
} SlUserGroup;

/* What the readers of settings share. */
typedef struct {
  SlPool *pool; /* the scenario's */
  SlFaults *faults, *warnings;
  const char *folder;         /* that files are relative to; NULL if none may be read */
  bool for_report;            /* recordings are named, and not opened */
  GHashTable *objects;        /* the settings that hold them, by digest and by file */
  bool doubtful[SL_MAX_KEYS]; /* the user seems to have meant to set these, and failed */
} SlReader;

/* NULL if the node is refused. */
const SlSetting *sl_setting_read(SlReader *reader, const SlKey *key, const SlNode *node);

/* Of a key that has a rule, with this outcome of it. */
SlDigits sl_setting_spell_number(const SlKey *key, double number);

#endif
