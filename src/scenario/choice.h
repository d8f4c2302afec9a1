/* Which setting each key takes at one point, and the values that follow. */
#ifndef SL_SCENARIO_CHOICE_H
#define SL_SCENARIO_CHOICE_H

#include "scenario/study.h"

typedef struct {
  const SlSetting *settings[SL_MAX_KEYS];
  bool doubtful[SL_MAX_KEYS]; /* the default only stands in for a faulty value */
} SlChoice;

const SlVariant *sl_choice_scheme(const SlScenario *scenario, size_t point);
const SlVariant *sl_choice_axis_value(const SlScenario *scenario, size_t point, size_t axis);

/* The defaults, the file, the scheme and the sweep, each over the ones before. */
void sl_choice_make(const SlScenario *scenario, size_t point, SlChoice *choice);
void sl_choice_apply(const SlScenario *scenario, const SlLayer *layer, SlChoice *choice);

void sl_choice_doubt(const SlScenario *scenario, size_t key, SlChoice *choice);

/* Whether the MCS is given as qam, code_rate and nu. */
bool sl_choice_is_fixed(const SlChoice *choice);

/* Equal users form a group. A plain count of users is one group. */
size_t sl_choice_group_count(const SlChoice *choice);

void sl_choice_fill(const SlChoice *choice, SlDraft *draft);

/* Fills `own` and `draft` for one group of a point's users, and returns how many it has. */
uint32_t sl_choice_draft(const SlScenario *scenario, const SlChoice *shared, size_t group, SlChoice *own,
                         SlDraft *draft);

/* The draft's user. A fixed MCS is put into `table`, which must last as long. */
SlUserSettings sl_draft_user(const SlDraft *draft, SlMcsTable *table);

#endif
