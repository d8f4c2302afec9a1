/* A file that is written under a hidden name, and takes its own when it is whole, so that a reader never sees half of
 * it. Needs the folder's lock. */
#ifndef SL_CAMPAIGN_FILES_H
#define SL_CAMPAIGN_FILES_H

#include "base/files.h"
#include "results/manifest.h"

typedef struct {
  GString *text; /* append here */
  SlManifest *manifest;
  const char *name;
  char *path, *hidden_path;
  int descriptor;
} SlStagedFile;

/* The manifest and the name must outlive it. */
SlStagedFile *sl_staged_file_new(SlManifest *manifest, const char *name, GError **error);

/* Removes what has not been published. */
void sl_staged_file_free(SlStagedFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlStagedFile, sl_staged_file_free)

/* Removes the hidden file that a killed run may have left. */
void sl_staged_file_sweep(const char *folder, const char *name);

/* Moves the text to the disk once there is enough of it. */
bool sl_staged_file_drain(SlStagedFile *file, GError **error);

/* Two steps, so that a full disk, or a user's file of that name, is found before the first of several is replaced. */
bool sl_staged_file_finish(SlStagedFile *file, GError **error);
bool sl_staged_file_publish(SlStagedFile *file, GError **error);

#endif
