/* What made a result: the revision of the model, and the build of the program. */
#ifndef SL_BASE_REVISION_H
#define SL_BASE_REVISION_H

enum {
  /* Raise it whenever a correction changes results, so that drops from before and after are never mixed, and add a row
   * to the table of revisions in docs/campaigns.md. */
  SL_MODEL_REVISION = 2,
  SL_FIRST_REVISION = 1, /* that of release 0.1.0, whose results do not state one */
};

/* Twelve hex digits that follow the sources, the compiler and its flags. hash-build.sh writes the definition. */
extern const char sl_build_hash[];

#endif
