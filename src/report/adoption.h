/* Telling the program's files from the user's in a folder without a manifest, such as one of release 0.1.0. */
#ifndef SL_REPORT_ADOPTION_H
#define SL_REPORT_ADOPTION_H

#include "results/manifest.h"

/* Adopts the files that look like the program's. Does nothing if the manifest already describes the folder. */
void sl_adopt_files(SlManifest *manifest);

#endif
