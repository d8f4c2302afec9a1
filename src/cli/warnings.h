/* What the user must hear about a result folder, even under --quiet. */
#ifndef SL_CLI_WARNINGS_H
#define SL_CLI_WARNINGS_H

#include "campaign/folder.h"

/* Each is silent when there is nothing to say. The first two return whether there was. */
bool sl_warn_of_damage(const SlJournal *journal);
bool sl_warn_of_revision(const SlProvenance *provenance, const char *folder);
void sl_warn_of_builds(const SlFolder *folder);
void sl_warn_of_backups(const SlManifest *manifest);

#endif
