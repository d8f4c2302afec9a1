#include "sim/doubts.h"

#include <inttypes.h>

#include "abstract/cqi_table.h"
#include "base/units.h"
#include "channel/delays.h"
#include "channel/recording.h"
#include "sim/derived.h"
#include "sim/propagation.h"

G_GNUC_PRINTF(3, 4) static void note(const SlDoubts *doubts, const char *key, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  doubts->note(doubts->context, key, text);
}

/* The normal one, of TS 38.211 5.3.1. */
static double cyclic_prefix_ns(const SlCarrier *carrier) {
  return 144.0 / 2048 * 1e6 / carrier->subcarrier_spacing_khz;
}

static void doubt_delays(const SlCarrier *carrier, const SlChannelSettings *channel, const SlDoubts *doubts) {
  const double least_ns = 1; /* 30 cm of path; the standards' profiles, in microseconds, come below it */
  const SlProfile *profile = &channel->model->profile;
  const double spread = sl_profile_spread(profile);
  const double spread_ns = spread * (profile->normalised ? channel->delay_spread_ns : 1);
  const double stated_ns = profile->normalised && spread > 0 ? channel->delay_spread_ns : spread;
  const char *key = profile->normalised ? "channel.delay_spread_ns" : "channel.model";
  if (profile->normalised && spread > 0 && (spread < 0.1 || spread > 10))
    note(doubts, "channel.model",
         "normalised delays should have an RMS spread of 1, but these have %.3g, which multiplies "
         "channel.delay_spread_ns; if they are times, head them with their unit, as in delay_ns",
         spread);
  else if (stated_ns > 0 && stated_ns < least_ns)
    note(doubts, key, "an RMS delay spread of %.3g ns is all but flat fading; were %s meant?", stated_ns,
         stated_ns < 1e-4 ? "seconds" : "microseconds");
  else if (spread_ns > cyclic_prefix_ns(carrier))
    note(doubts, key,
         "the RMS delay spread of %.0f ns is beyond the cyclic prefix of %.0f ns; check the unit, since the "
         "interference between symbols that this would cause is not simulated",
         spread_ns, cyclic_prefix_ns(carrier));
}

static void doubt_powers(const SlProfile *profile, const SlDoubts *doubts) {
  bool differ = false;
  for (const SlTap *tap = profile->taps; tap < profile->taps + profile->tap_count; tap++) {
    if (tap->power_db <= 0 || tap->power_db > 1)
      return;
    differ |= tap->power_db != profile->taps[0].power_db;
  }
  if (differ)
    note(doubts, "channel.model", "the taps' powers are read as dB, but all lie between 0 and 1, as linear ones do");
}

static void doubt_level(const SlChannelSettings *channel, const SlDoubts *doubts) {
  const double power_db = sl_recording_statistics(channel->model->recording)->power_db;
  if (!channel->normalise && fabs(power_db) > 3)
    note(doubts, "channel.model",
         "the recording's mean power is %.1f dB, which adds to channel.snr_db; channel.normalise: true scales it to "
         "0 dB",
         power_db);
}

/* A recording of one slot is a fixed channel, and no sample of a fading one. */
static void doubt_length(const SlSettings *settings, const SlRecording *recording, uint32_t drops,
                         const SlDoubts *doubts) {
  const uint32_t length = sl_recording_slots(recording);
  const uint64_t span = drops * sl_drop_slots(settings);
  if (length > 1 && span - settings->warmup_slots > length)
    note(doubts, "channel.model",
         "the drops take %" PRIu64 " slots, but the recording has %u, so it is replayed; replayed slots are not new "
         "samples, and the intervals count each once",
         span, length);
}

static void doubt_downtilt(double downtilt_deg, const SlDoubts *doubts) {
  if (downtilt_deg < 0 || downtilt_deg > 60)
    note(doubts, "network.downtilt_deg", "the sectors point %s; 0 is the horizon, and positive angles are below it",
         downtilt_deg < 0 ? "at the sky" : "at the foot of the mast");
  else if (downtilt_deg > 0 && downtilt_deg < 0.5)
    note(doubts, "network.downtilt_deg", "this looks like radians, but the unit is degrees");
}

/* From nu = 1, an amplitude is above 1 less than once in 2,900. */
static void doubt_shaping(const SlMcsTable *table, const SlDoubts *doubts) {
  double nu = 0;
  for (uint32_t row = 0; row < table->count; row++)
    nu = fmax(nu, table->rows[row].nu);
  if (nu >= 1)
    note(doubts, table->count == 1 ? "mcs.nu" : "mcs.table",
         "a nu of %g leaves only the four innermost points; it applies to the amplitudes 1, 3, 5 and so on, not to a "
         "constellation of unit power",
         nu);
}

static void doubt_cqi_table(uint32_t number, const SlMcsSettings *mcs, const SlDoubts *doubts) {
  const double tolerated_bits = 0.5;
  if (number == SL_CQI_IDEAL || mcs->index != SL_MCS_ADAPTIVE || mcs->table->count == 1)
    return;
  double top = 0;
  for (uint32_t row = 0; row < mcs->table->count; row++)
    top = fmax(top, sl_mcs_spectral_efficiency(&mcs->table->rows[row]));
  const double cqi_top = sl_cqi_top_efficiency(number);
  if (fabs(top - cqi_top) > tolerated_bits)
    note(doubts, "cqi.table", "it ends at %.2f bits a symbol and the MCS table at %.2f, so at high SNR %s", cqi_top,
         top,
         cqi_top < top ? "the reports cannot ask for the highest rows"
                       : "the user picks ranks for rates that are never sent");
}

/* The abstract link takes an estimator's error for fresh white noise, which what it fails to follow is not. */
static void doubt_abstract_estimation(const SlSettings *settings, const SlUserSettings *user, const SlDoubts *doubts) {
  const SlLinkSettings *link = &user->link;
  const SlCarrier *carrier = &settings->carrier;
  if (link->fidelity != SL_FIDELITY_ABSTRACT || link->estimation == SL_ESTIMATION_IDEAL)
    return;
  const bool one_instant = carrier->dmrs_symbols <= (carrier->dmrs == SL_DMRS_TYPE1 ? carrier->dmrs_length : 1);
  if (one_instant && sl_resolution(settings, user).segments > 1)
    note(doubts, "link.fidelity",
         "the channel moves within a slot that has pilots at one time only, so the abstract link can be over 10%% too "
         "high at high SNR; check it with real bits");
  else if (link->estimation == SL_ESTIMATION_LS)
    note(doubts, "link.fidelity",
         "where ls fails to follow the channel, the abstract link can be about 10%% too high; check it with real bits");
}

void sl_settings_doubt(const SlSettings *settings, const SlUserSettings *user, uint32_t drops, const SlDoubts *doubts) {
  const SlChannelModel *model = user->channel.model;
  if (model->kind == SL_CHANNEL_TAPS) {
    doubt_delays(&settings->carrier, &user->channel, doubts);
    doubt_powers(&model->profile, doubts);
  }
  if (model->recording) {
    doubt_level(&user->channel, doubts);
    doubt_length(settings, model->recording, drops, doubts);
  }
  if (sl_is_network(settings))
    doubt_downtilt(settings->network.deployment.downtilt_deg, doubts);
  doubt_abstract_estimation(settings, user, doubts);
  doubt_cqi_table(settings->feedback.cqi_table, &user->mcs, doubts);
  doubt_shaping(user->mcs.table, doubts);
}
