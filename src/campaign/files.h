/* Writing files so that a failure is noticed, and a reader never sees half of one. */
#ifndef SL_CAMPAIGN_FILES_H
#define SL_CAMPAIGN_FILES_H

#include <glib.h>
#include <stdbool.h>

/* Sets "cannot VERB PATH: " and the meaning of errno. Always false. */
bool sl_file_error(GError **error, const char *verb, const char *path);

/* Whether both exist and are one file or folder, by whatever names. */
bool sl_same_file(const char *path, const char *other_path);

/* False with errno set. */
bool sl_write_all(int descriptor, const void *data, size_t size);

/* Removes a file and any staged copy of it. One that is not there is no error. */
bool sl_file_remove(const char *folder, const char *name, GError **error);

/* A file that is written under a hidden name, and takes its own when it is whole. Needs the folder's lock. */
typedef struct {
  GString *text; /* append here */
  char *path, *hidden_path;
  int descriptor;
} SlStagedFile;

SlStagedFile *sl_staged_file_new(const char *folder, const char *name, GError **error);

/* Removes what has not been published. */
void sl_staged_file_free(SlStagedFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlStagedFile, sl_staged_file_free)

/* Moves the text to the disk once there is enough of it. */
bool sl_staged_file_drain(SlStagedFile *file, GError **error);

/* Two steps, so that a full disk is found before the first of several files is replaced. */
bool sl_staged_file_finish(SlStagedFile *file, GError **error);
bool sl_staged_file_publish(SlStagedFile *file, GError **error);

#endif
