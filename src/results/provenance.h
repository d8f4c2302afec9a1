/* What made the drops of a result folder, and builds.txt, which says so. */
#ifndef SL_RESULTS_PROVENANCE_H
#define SL_RESULTS_PROVENANCE_H

#include <glib.h>
#include <stdint.h>

#define SL_BUILDS_FILE "builds.txt"
#define SL_REVISION_LABEL "model revision: " /* which starts it */

typedef struct {
  uint32_t revision; /* of the model; 0 if it is not known */
  GPtrArray *builds; /* their names, each once, in alphabetical order */
} SlProvenance;

SlProvenance *sl_provenance_new(uint32_t revision);
void sl_provenance_free(SlProvenance *provenance);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlProvenance, sl_provenance_free)

void sl_provenance_add_build(SlProvenance *provenance, const char *build);

/* The text of builds.txt. To be freed. */
char *sl_provenance_to_text(const SlProvenance *provenance);

/* From a folder's builds.txt, or else from the version in its scenario.yaml. */
SlProvenance *sl_provenance_read(const char *folder);

/* A scenario's text from sl_scenario_to_yaml, with the version that made the results if those are of the first
 * revision. Running it then warns that the results may differ. To be freed. */
char *sl_provenance_label_scenario(const SlProvenance *provenance, const char *yaml);

/* A sentence on why this program would give other results, or NULL if the revision is its own. To be freed. */
char *sl_provenance_caveat(const SlProvenance *provenance);

#endif
