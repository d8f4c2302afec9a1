/* The names that may stand in each part of a scenario, and what to say of one that may not. */
#ifndef SL_SCENARIO_NAMES_H
#define SL_SCENARIO_NAMES_H

#include "scenario/reader.h"

/* Where a key was written, which decides what it may be. */
typedef enum { SL_SCOPE_FILE, SL_SCOPE_SCHEME, SL_SCOPE_SWEEP, SL_SCOPE_USER } SlScope;

/* The keys of a section; with none, the sections and the keys outside them. */
char *sl_names_list(SlScope scope, const char *section);

/* Reports a name that is neither a key nor a section, with the one that was likely meant. */
void sl_names_refuse(SlReader *reader, SlScope scope, const char *name, SlPlace place);

/* Notes that the user failed to set this key, or those of this section. */
void sl_names_note_misspelt(SlReader *reader, const char *name);

#endif
