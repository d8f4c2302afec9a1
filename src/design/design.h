/* The search for the MCS table that suits a scenario's channel and transceiver best. docs/design.md has the method. */
#ifndef SL_DESIGN_DESIGN_H
#define SL_DESIGN_DESIGN_H

#include "campaign/schedule.h"

#define SL_DESIGN_RATES "0.55,0.6,2/3,0.7,3/4,4/5,5/6,6/7,7/8,0.9,0.925"

typedef struct SlDesign SlDesign;

/* The lists are as the command's options take them. */
typedef struct {
  const char *efficiencies; /* NULL for those of the scenario's table */
  const char *rates;        /* NULL for SL_DESIGN_RATES */
  bool unshaped;            /* no shaped candidate is tried */
} SlDesignOptions;

/* Refuses a scenario that is not one link. The scenario must outlive it. */
SlDesign *sl_design_new(const SlScenario *scenario, const SlDesignOptions *options, GError **error);
void sl_design_free(SlDesign *design);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlDesign, sl_design_free)

/* Called on the caller's thread several times a second, with targets for points. False interrupts. */
typedef bool (*SlDesignWatch)(void *context, const SlProgress *progress);

/* Once only. The result does not depend on `threads`. */
bool sl_design_run(SlDesign *design, uint32_t threads, SlDesignWatch watch, void *context, GError **error);

/* The table that the run found, as CSV that mcs.table reads. To be freed. */
char *sl_design_table(const SlDesign *design);

/* Lines on rows left out and the like, since it was last asked. To be freed. */
char *sl_design_take_warnings(SlDesign *design);

#endif
