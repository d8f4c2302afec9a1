/* One pass over a scenario's points as they are, on several threads. A search makes several. */
#ifndef SL_CAMPAIGN_PASS_H
#define SL_CAMPAIGN_PASS_H

#include "campaign/campaign.h"

/* `series` is whether to keep the transmissions of the points that ask for them. */
bool sl_pass_run(const SlCampaign *campaign, bool series, SlProgress *outcome, GError **error);

#endif
