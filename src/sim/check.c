#include <string.h>

#include "abstract/abstract_link.h"
#include "abstract/curves.h"
#include "base/error.h"
#include "channel/recording.h"
#include "estimation/dmrs.h"
#include "gnb/mu_pairing.h"
#include "gnb/rule.h"
#include "link/format_cache.h"
#include "sim/derived.h"

enum { MOST_PACKETS_PER_SLOT = 10000 };

/* One user's settings, and where to report their fault. */
typedef struct {
  const SlSettings *settings;
  const SlUserSettings *user;
  const char **key;
  GError **error;
} Check;

#define REFUSE(check, name, ...) (*(check)->key = (name), sl_refuse((check)->error, __VA_ARGS__))

static bool check_layers(const Check *check) {
  const SlLinkSettings *link = &check->user->link;
  const uint32_t tx = check->settings->tx_antennas;
  const uint32_t rx = check->user->rx_antennas;
  if (link->layers > MIN(tx, rx))
    return REFUSE(check, "link.layers", "%u layers need as many antennas at each end, but there are %u tx and %u rx",
                  link->layers, tx, rx);
  if (sl_receiver_cancels_codeblocks(link->receiver) && link->mapping != SL_MAPPING_LC)
    return REFUSE(check, "link.mapping",
                  "the cb-sic receiver needs lc mapping; nr mapping goes with any other receiver");
  if (link->mcs_per_layer && !sl_receiver_takes_unlike_layers(link->receiver))
    return REFUSE(check, "link.mcs_per_layer",
                  "the %s receiver sorts the layers, and needs one constellation on them all",
                  sl_receiver_name(link->receiver));
  if (link->mcs_per_layer && link->mapping != SL_MAPPING_LC)
    return REFUSE(check, "link.mcs_per_layer", "it needs each codeblock on one layer; set link.mapping to lc");
  return true;
}

static bool check_sharing(const Check *check) {
  const SlSettings *settings = check->settings;
  if (settings->scheduler.access != SL_ACCESS_SLNR || settings->user_count == 1)
    return true;
  if (check->user->link.precoder_subcarriers != settings->users[0].link.precoder_subcarriers)
    return REFUSE(check, "link.precoder_subcarriers", "under slnr access it must be the same for every user");
  if (check->user->link.fidelity != settings->users[0].link.fidelity)
    return REFUSE(check, "link.fidelity", "under slnr access it must be the same for every user");
  return true;
}

static bool check_codebook(const Check *check) {
  const SlSettings *settings = check->settings;
  const SlFeedbackSettings *panel = &settings->feedback;
  const SlPrecoder *precoder = check->user->link.precoder;
  if (!sl_precoder_uses_codebook(precoder))
    return true;
  if (settings->scheduler.access == SL_ACCESS_SLNR)
    return REFUSE(check, "link.precoder",
                  "%s takes its beams from the codebook, but slnr access finds them in the soundings", precoder->name);
  SlCodebook codebook;
  if (!sl_codebook_init(&codebook, MAX(settings->tx_antennas / 2, 1), 1, 1, NULL) ||
      sl_codebook_ports(&codebook) != settings->tx_antennas)
    return REFUSE(check, "link.precoder", "%s needs 2, 4, 8, 12, 16, 24 or 32 transmit antennas, but there are %u",
                  precoder->name, settings->tx_antennas);
  if (settings->tx_antennas % (2 * panel->n2) != 0)
    return REFUSE(check, "antennas.codebook.n2", "it must divide the %u positions of %u transmit antennas",
                  settings->tx_antennas / 2, settings->tx_antennas);
  if (2 * panel->n1 * panel->n2 != settings->tx_antennas)
    return REFUSE(check, "antennas.codebook.n1",
                  "with n1 = %u and n2 = %u the codebook has %u ports, but antennas.tx is %u", panel->n1, panel->n2,
                  2 * panel->n1 * panel->n2, settings->tx_antennas);
  *check->key = "antennas.codebook.n2";
  return sl_codebook_init(&codebook, panel->n1, panel->n2, 1, check->error);
}

static bool check_quantisation(const Check *check) {
  const SlSettings *settings = check->settings;
  if (settings->feedback.cqi_table == SL_CQI_IDEAL)
    return true;
  if (settings->scheduler.access == SL_ACCESS_SLNR)
    return REFUSE(check, "cqi.table",
                  "a CQI is of one user alone, but slnr access needs the SINR among others; use ideal");
  if (check->user->link.mcs_per_layer)
    return REFUSE(check, "cqi.table",
                  "a CQI is of all the layers, but link.mcs_per_layer needs the SINR of each; use ideal");
  uint32_t rows = 0;
  sl_allowed_rows(&check->user->mcs, &rows);
  if (rows == 1 && check->user->link.layers == SL_LAYERS_ADAPTIVE)
    return REFUSE(
        check, "cqi.table",
        "the reported rank is chosen for a free MCS, but the MCS is fixed; fix link.layers too, or use ideal");
  if (settings->rule->genie)
    return REFUSE(check, "cqi.table", "the genie of adaptation.rule knows the channel, and reads no CQI; use ideal");
  return true;
}

/* Those of a slot that is shared by as many users as it may be. */
static uint32_t shared_slot_layers(const SlSettings *settings) {
  const uint32_t sharing = sl_most_sharing_users(settings);
  uint32_t most = 0;
  for (const SlUserSettings *user = settings->users; user < settings->users + settings->user_count; user++) {
    const uint32_t share = MAX(sl_mu_most_layers(sharing, settings->tx_antennas), sl_least_layers(user));
    most = MAX(most, MIN(sl_most_layers(settings, user), share));
  }
  return MIN(settings->tx_antennas, sharing * most);
}

static bool check_type1_dmrs(const Check *check) {
  const SlCarrier *carrier = &check->settings->carrier;
  if (carrier->dmrs != SL_DMRS_TYPE1)
    return true;
  if (carrier->dmrs_length == 2 && carrier->dmrs_cdm_groups == 1)
    return REFUSE(check, "carrier.dmrs_length", "double-symbol DM-RS needs carrier.dmrs_cdm_groups: 2");
  if (!sl_type1_symbols(carrier))
    return REFUSE(check, "carrier.dmrs_symbols", "type1 has no pattern of %u in a PDSCH of %u; %s",
                  carrier->dmrs_symbols, carrier->data_symbols,
                  carrier->dmrs_length == 1 ? "1, 2, 3 and 4 need carrier.data_symbols of at least 3, 6, 8 and 10"
                                            : "with carrier.dmrs_length 2, there are 2 from 3 carrier.data_symbols on, "
                                              "and 4 from 8 on");
  const uint32_t layers = sl_least_layers(check->user);
  if (layers > sl_type1_ports(carrier))
    return REFUSE(check, "carrier.dmrs",
                  "%u layers need as many ports, and type1 has 2 for each of carrier.dmrs_cdm_groups, or 8 with "
                  "carrier.dmrs_length: 2",
                  layers);
  if (check->user->link.estimation != SL_ESTIMATION_IDEAL &&
      check->user->link.precoder_subcarriers % SL_PRB_SUBCARRIERS)
    return REFUSE(check, "link.estimation", "under carrier.dmrs: type1, link.precoder_subcarriers must be whole PRBs");
  return true;
}

static bool check_covariance(const Check *check) {
  const SlCarrier *carrier = &check->settings->carrier;
  const SlLinkSettings *link = &check->user->link;
  const char *const key = "link.interference_covariance";
  if (link->interference_covariance == SL_COVARIANCE_IDEAL)
    return true;
  if (link->estimation != SL_ESTIMATION_LMMSE)
    return REFUSE(check, key,
                  "it is estimated from what a smoothing filter leaves of the pilots; set link.estimation "
                  "to lmmse");
  const uint32_t width = link->precoder_subcarriers ? MIN(link->precoder_subcarriers, SL_MAX_WINDOW) : SL_MAX_WINDOW;
  const uint32_t res = sl_pilot_res(carrier, MIN(width, sl_rbgs(check->settings).prbs_each * SL_PRB_SUBCARRIERS));
  const uint32_t layers = MIN(sl_most_layers(check->settings, check->user), sl_most_paired_layers(check->settings));
  if (res < 2 * layers + check->user->rx_antennas)
    return REFUSE(check, key,
                  "it needs %u pilot REs under each precoder, two per layer and one per receive antenna, but there are "
                  "%u; raise carrier.dmrs_symbols or link.precoder_subcarriers",
                  2 * layers + check->user->rx_antennas, res);
  return true;
}

static bool check_estimation(const Check *check) {
  const SlSettings *settings = check->settings;
  const SlLinkSettings *link = &check->user->link;
  if (link->estimation == SL_ESTIMATION_IDEAL || settings->carrier.dmrs == SL_DMRS_TYPE1)
    return true;
  const uint32_t ports = settings->scheduler.access == SL_ACCESS_SLNR ? shared_slot_layers(settings)
                                                                      : sl_most_layers(settings, check->user);
  if (settings->carrier.dmrs_symbols == 0)
    return REFUSE(check, "link.estimation", "it needs pilots, but carrier.dmrs_symbols is 0");
  if (!sl_pilots_fit(link->precoder_subcarriers, settings->carrier.dmrs_symbols, ports))
    return REFUSE(check, "link.estimation",
                  "each of %u layers needs a pilot under each precoder: link.precoder_subcarriers must divide 12 or be "
                  "a multiple of it, with up to 12 of them times carrier.dmrs_symbols reaching %u",
                  ports, ports);
  return true;
}

static bool check_curves(const Check *check) {
  const SlUserSettings *user = check->user;
  if (user > check->settings->users && user[-1].link.fidelity == SL_FIDELITY_ABSTRACT &&
      user[-1].mcs.table == user->mcs.table && user[-1].mcs.index == user->mcs.index)
    return true;
  uint32_t count = 0;
  const SlMcs *rows = sl_allowed_rows(&user->mcs, &count);
  *check->key = "link.fidelity";
  for (uint32_t row = 0; row < count; row++) {
    const SlCurveKey key = sl_curve_key(&rows[row], &user->link);
    if (!sl_curve_shipped(&key) && !sl_calibration_check(&rows[row], check->error))
      return false;
  }
  return true;
}

static bool check_fidelity(const Check *check) {
  const SlLinkSettings *link = &check->user->link;
  if (link->fidelity == SL_FIDELITY_BIT_TRUE)
    return true;
  if (!sl_abstract_link_models(link->receiver))
    return REFUSE(check, "link.receiver",
                  "the abstract link cannot model %s; use cb-sic, genie-sic or linear, or link.fidelity: bit-true",
                  sl_receiver_name(link->receiver));
  return check_curves(check);
}

static bool check_channel(const Check *check) {
  const SlChannelModel *model = check->user->channel.model;
  if (model->kind != SL_CHANNEL_RECORDED)
    return true;
  if (sl_is_network(check->settings))
    return REFUSE(check, "channel.model", "a network needs a fading model, since a recording holds only one link");
  if (!model->recording) /* a report is drawn without it */
    return true;
  const SlChannelShape shape = sl_channel_shape(check->settings, check->user);
  const double largest = 1e6; /* products of larger gains would overflow single precision */
  if (!check->user->channel.normalise && sl_recording_statistics(model->recording)->peak > largest)
    return REFUSE(check, "channel.model",
                  "the recording has entries above 1e6; channel.normalise: true scales it to a mean power of 1");
  *check->key = "channel.model";
  return sl_recording_fits(model->recording, &shape, check->error);
}

static bool check_traffic(const Check *check) {
  const SlTrafficSettings *traffic = &check->user->traffic;
  if (traffic->model != SL_TRAFFIC_FULL_BUFFER &&
      sl_carrier_slot_s(&check->settings->carrier) / sl_packet_interval_s(traffic) > MOST_PACKETS_PER_SLOT)
    return REFUSE(check, "traffic.rate_mbps", "it makes over %d packets per slot; raise traffic.packet_bytes",
                  MOST_PACKETS_PER_SLOT);
  return true;
}

/* Whether some row that the user may be given fits this many PRBs, at some rank. */
static bool check_mcs_on(const Check *check, uint32_t prbs) {
  const SlUserSettings *user = check->user;
  uint32_t count = 0;
  const SlMcs *rows = sl_allowed_rows(&user->mcs, &count);
  g_autoptr(GError) reason = NULL;
  SlFormatKey key = sl_format_key(&check->settings->carrier, &user->link, prbs, sl_least_layers(user));
  for (uint32_t row = count; row-- > 0;) {
    key.mcs = rows[row];
    g_clear_error(&reason);
    if (sl_format_fits(&key, &reason))
      return true;
  }
  const char *name = user->mcs.table->count == 1 ? "mcs.code_rate" : count == 1 ? "mcs.index" : "mcs.table";
  return REFUSE(check, name, "%s on %u PRB%s, %u symbol%s and %u layer%s: %s",
                count == 1 ? "this MCS does not fit" : "no row fits", prbs, prbs == 1 ? "" : "s", key.symbols,
                key.symbols == 1 ? "" : "s", key.layers, key.layers == 1 ? "" : "s", reason ? reason->message : "");
}

static bool check_mcs(const Check *check) {
  const SlSettings *settings = check->settings;
  const SlMcsSettings *mcs = &check->user->mcs;
  if (mcs->index != SL_MCS_ADAPTIVE && !sl_mcs_table_find(mcs->table, (uint32_t)mcs->index))
    return REFUSE(check, "mcs.index", "the table has no row %d; its %u rows start at %u and end at %u", mcs->index,
                  mcs->table->count, mcs->table->rows[0].index, mcs->table->rows[mcs->table->count - 1].index);
  return check_mcs_on(check, settings->carrier.prbs) &&
         (settings->scheduler.access != SL_ACCESS_FDMA || check_mcs_on(check, sl_rbgs(settings).prbs_each));
}

/* Without room for two users, slnr would silently be tdma. */
static bool check_pairing(const Check *check) {
  const SlSettings *settings = check->settings;
  if (settings->scheduler.access != SL_ACCESS_SLNR || sl_most_sharing_users(settings) < 2)
    return true;
  uint32_t fewest = SL_MAX_LAYERS;
  uint32_t next_fewest = SL_MAX_LAYERS;
  for (uint32_t i = 0; i < settings->user_count; i++) {
    const uint32_t layers = sl_least_layers(&settings->users[i]);
    next_fewest = MIN(next_fewest, MAX(fewest, layers));
    fewest = MIN(fewest, layers);
  }
  if (fewest + next_fewest > settings->tx_antennas)
    return REFUSE(check, "scheduler.access",
                  "slnr needs a transmit antenna for each layer of two users, so %u, but there are %u; lower "
                  "link.layers or raise antennas.tx",
                  fewest + next_fewest, settings->tx_antennas);
  if (settings->carrier.dmrs == SL_DMRS_TYPE1 && fewest + next_fewest > sl_type1_ports(&settings->carrier))
    return REFUSE(check, "scheduler.access",
                  "slnr needs a DM-RS port for each layer of two users, so %u, but there are %u; lower link.layers, or "
                  "raise carrier.dmrs_cdm_groups or carrier.dmrs_length",
                  fewest + next_fewest, sl_type1_ports(&settings->carrier));
  return true;
}

static bool check_cell(const Check *check) {
  const SlSettings *settings = check->settings;
  const SlCarrier *carrier = &settings->carrier;
  if (carrier->dmrs == SL_DMRS_COMBS && carrier->data_symbols + carrier->dmrs_symbols > SL_SLOT_SYMBOLS)
    return REFUSE(check, "carrier.dmrs_symbols", "with carrier.data_symbols it must come to at most %d",
                  SL_SLOT_SYMBOLS);
  if (carrier->tdd_pattern[0] && !(strchr(carrier->tdd_pattern, 'D') && strchr(carrier->tdd_pattern, 'U')))
    return REFUSE(check, "carrier.tdd_pattern", "it needs a D slot for data and a U slot for feedback");
  if (sl_is_network(settings) && settings->network.bit_true_cell >= (int32_t)sl_cell_count(settings))
    return REFUSE(check, "network.bit_true_cell", "the cells are numbered from 0 to %u", sl_cell_count(settings) - 1);
  if (sl_is_network(settings) && settings->rule->genie)
    return REFUSE(check, "adaptation.rule",
                  "genie cannot know a slot in a network, where it depends on what the other cells decide");
  return check_pairing(check);
}

bool sl_settings_check(const SlSettings *settings, const char **key, uint32_t *user, GError **error) {
  Check check = {.settings = settings, .key = key, .error = error};
  for (*user = 0; *user < settings->user_count; (*user)++) {
    check.user = &settings->users[*user];
    if (!(check_layers(&check) && check_codebook(&check) && check_quantisation(&check) && check_sharing(&check) &&
          check_type1_dmrs(&check) && check_estimation(&check) && check_covariance(&check) && check_channel(&check) &&
          check_traffic(&check) && check_mcs(&check) && check_fidelity(&check)))
      return false;
  }
  *user = 0;
  return check_cell(&check);
}
