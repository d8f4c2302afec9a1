/* Everything that decides the outcome of a drop. Immutable while it is simulated. */
#ifndef SL_SIM_SETTINGS_H
#define SL_SIM_SETTINGS_H

#include "channel/channel.h"
#include "channel/network.h"
#include "gnb/settings.h"
#include "link/carrier.h"
#include "link/mcs.h"
#include "link/settings.h"
#include "mac/feedback.h"
#include "mac/settings.h"

enum { SL_MAX_USERS = 2000, SL_MAX_SNR_STEPS = 64, SL_MCS_ADAPTIVE = -1 };

/* From this slot on, counted from the first measured one, the SNR is this. */
typedef struct {
  uint32_t slot;
  double snr_db;
} SlSnrStep;

typedef struct {
  uint32_t count;
  SlSnrStep steps[SL_MAX_SNR_STEPS]; /* by rising slot */
} SlSnrTimetable;

/* A fixed (qam, code_rate, nu) is a table of one row. */
typedef struct {
  const SlMcsTable *table;
  int32_t index; /* or SL_MCS_ADAPTIVE */
} SlMcsSettings;

typedef struct {
  uint32_t rx_antennas;
  SlChannelSettings channel;
  double snr_db;
  SlSnrTimetable snr_timetable;
  SlLinkSettings link;
  SlMcsSettings mcs;
  SlTrafficSettings traffic;
} SlUserSettings;

/* A measurement that is repeated, and reaches the base station later. */
typedef struct {
  uint32_t period_slots, delay_slots;
} SlCadence;

enum { SL_MAX_INTERFERERS = 8, SL_NO_CELL = -1 };

/* In a network, each user's SNR comes from where the drop puts them. */
typedef struct {
  SlDeployment deployment; /* with 0 sites for one cell on its own */
  double tx_power_dbm;     /* of one cell, over the whole carrier */
  double noise_figure_db;
  uint32_t interferers;  /* the strongest neighbours, which are MIMO channels; the others count as noise */
  int32_t bit_true_cell; /* whose users run bit-true whatever their link.fidelity, or SL_NO_CELL */
} SlNetworkSettings;

typedef struct {
  uint64_t seed;
  uint32_t slots, warmup_slots;
  SlCarrier carrier;
  uint32_t tx_antennas;
  SlCadence srs, cqi;
  double srs_snr_db; /* INFINITY for a noiseless sounding */
  SlPrediction srs_prediction;
  SlFeedbackSettings feedback;
  double evm_pct; /* of the base station's transmitters */
  SlHarqSettings harq;
  const SlAdaptationRule *rule;
  SlOllaSettings olla;
  SlSchedulerSettings scheduler;
  SlNetworkSettings network;
  uint32_t user_count;
  const SlUserSettings *users;
} SlSettings;

/* What ranges of single keys cannot tell: whether the keys contradict each other, and whether the MCS fits the
 * allocation. On failure `key` names the scenario key to blame, and `user` the user. */
bool sl_settings_check(const SlSettings *settings, const char **key, uint32_t *user, GError **error);

#endif
