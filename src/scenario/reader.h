/* What the readers of settings share. */
#ifndef SL_SCENARIO_READER_H
#define SL_SCENARIO_READER_H

#include "scenario/keys.h"

typedef struct {
  SlPool *pool; /* the scenario's */
  SlFaults *faults, *warnings;
  const char *folder;         /* that files are relative to; NULL if none may be read */
  bool for_report;            /* recordings are named, and not opened */
  GHashTable *objects;        /* the settings that hold them, by digest and by file */
  bool misspelt[SL_MAX_KEYS]; /* the user seems to have meant to set these */
  unsigned held_count;
} SlReader;

/* What was said about one part of a scenario. An override may yet replace that part, and then none of it counts. */
typedef struct {
  SlFaults *faults, *warnings;
} SlMessages;

/* Sets the messages aside from here on. The result is for sl_reader_stop_holding. */
SlMessages sl_reader_hold(SlReader *reader);

/* Returns those that were set aside, or NULL if there are none. */
const SlMessages *sl_reader_stop_holding(SlReader *reader, SlMessages outer);

/* Makes them count. `held` may be NULL. */
void sl_reader_report(SlReader *reader, const SlMessages *held);

#endif
