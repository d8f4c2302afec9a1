/* Finds which candidate needs the least SNR for the target BLER, with all of them on the same channels and noise. */
#ifndef SL_DESIGN_SELECTION_H
#define SL_DESIGN_SELECTION_H

#include <stdatomic.h>

#include "design/candidates.h"
#include "results/interval.h"
#include "sim/settings.h"

enum { SL_DESIGN_MOST_SNR_DB = 80 };

typedef struct {
  SlCandidateMcs best;
  SlEstimate snr_db;       /* all NAN if no candidate reaches the target; a limit is NAN if the blocks are too few */
  double reference_snr_db; /* of the first candidate; NAN likewise */
} SlSelectedMcs;

/* Shared between threads. */
typedef struct {
  atomic_uint_fast64_t simulated_blocks;
  atomic_bool abandoned; /* set it to end early, with a result that means nothing */
} SlSelectionMeter;

/* Block n is the first slot of drop n. The settings have one user, a fixed rank and no TDD pattern. */
SlSelectedMcs sl_select_mcs(const SlSettings *settings, uint32_t blocks, const GArray *candidates,
                            SlSelectionMeter *meter);

#endif
