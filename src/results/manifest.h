/* Which files of a result folder the program wrote, by their checksums. Any other is the user's, and so is one that has
 * been edited since. Names are relative to the folder. */
#ifndef SL_RESULTS_MANIFEST_H
#define SL_RESULTS_MANIFEST_H

#include <glib.h>
#include <stdbool.h>

#define SL_MANIFEST_FILE ".shapelink-manifest"
#define SL_SCENARIO_FILE "scenario.yaml"
#define SL_REPORT_FILE "report.html"
#define SL_FIGURES_FOLDER "figures"

typedef struct {
  char *folder;
  bool force;       /* every name that is asked about counts as the program's */
  char *backups;    /* the folder that files in doubt were moved to, or NULL */
  GArray *entries;  /* private, like the rest */
  GString *unsaved; /* lines that the file lacks */
  bool changed;
} SlManifest;

/* The folder stays as it is until a file is written or removed. */
SlManifest *sl_manifest_open(const char *folder, bool force);
void sl_manifest_close(SlManifest *manifest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlManifest, sl_manifest_close)

/* Takes a file for the program's. One that is `in_doubt` may have been edited, and goes to `backups` if it is replaced
 * or removed. */
void sl_manifest_adopt(SlManifest *manifest, const char *name, bool in_doubt);

/* Whether the file is there as the program wrote it, whatever `force` says. */
bool sl_manifest_lists(const SlManifest *manifest, const char *name);

/* Whether there is no file of that name, or it is the program's. The second refuses if not. */
bool sl_manifest_allows(const SlManifest *manifest, const char *name);
bool sl_manifest_check(const SlManifest *manifest, const char *name, GError **error);

/* Both replace whatever has that name, so ask first. `staged` is the path of a finished file in the folder. */
bool sl_manifest_write(SlManifest *manifest, const char *name, const GString *contents, GError **error);
bool sl_manifest_rename(SlManifest *manifest, const char *staged, const char *name, GError **error);

/* These leave the user's files alone. */
bool sl_manifest_remove(SlManifest *manifest, const char *name, GError **error);
bool sl_manifest_remove_figures(SlManifest *manifest, GError **error);

#endif
