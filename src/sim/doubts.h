/* Settings that are allowed, but are probably not what the user meant. */
#ifndef SL_SIM_DOUBTS_H
#define SL_SIM_DOUBTS_H

#include "sim/settings.h"

typedef struct {
  void (*note)(void *context, const char *key, const char *text);
  void *context;
} SlDoubts;

/* Notes each doubt about one user of a point that runs at least `drops`. Does not read `settings->users`. */
void sl_settings_doubt(const SlSettings *settings, const SlUserSettings *user, uint32_t drops, const SlDoubts *doubts);

#endif
