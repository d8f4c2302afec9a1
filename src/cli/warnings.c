#include "cli/warnings.h"

#include "cli/command.h"

bool sl_warn_of_damage(const SlJournal *journal) {
  g_autofree char *damage = sl_journal_damage(journal);
  if (damage)
    sl_say("warning: %s They are kept.", damage);
  return damage;
}

bool sl_warn_of_revision(const SlProvenance *provenance, const char *folder) {
  g_autofree char *caveat = sl_provenance_caveat(provenance);
  if (caveat)
    sl_say("warning: %s: %s", folder, caveat);
  return caveat;
}

/* The journal also has the builds of the MPI ranks that are about to add to it. */
void sl_warn_of_builds(const SlFolder *folder) {
  const SlJournal *journal = folder->journal;
  g_autoptr(SlProvenance) stored = sl_journal_provenance(journal);
  if (sl_warn_of_revision(stored, folder->path))
    return;
  g_autofree char *own = sl_build_name();
  for (guint i = 0; i < journal->builds->len; i++) {
    const char *build = journal->builds->pdata[i];
    if (g_str_equal(build, own))
      continue;
    if (i < journal->builds_written)
      sl_say("warning: %s: reusing drops of build %s, and this is %s. They show nothing that has changed since; 'run "
             "--force' simulates them again.",
             folder->path, build, own);
    else
      sl_say("warning: some MPI ranks are of build %s, and rank 0 is %s. The results will mix them.", build, own);
  }
}

void sl_warn_of_backups(const SlManifest *manifest) {
  if (manifest->backups)
    sl_say("warning: %s had no list of the files that shapelink wrote. In case you had edited any that were replaced, "
           "the old ones are in %s.",
           manifest->folder, manifest->backups);
}
