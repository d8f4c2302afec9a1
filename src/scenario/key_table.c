/* To add a key, add its field to the settings and a row here. */
#include <math.h>
#include <stddef.h>

#include "base/limits.h"
#include "link/slot_symbols.h"
#include "scenario/conditions.h"
#include "scenario/conversions.h"
#include "scenario/mcs_table.h"

static double default_dmrs_symbols(const SlKeyValues *values) {
  SlCarrier carrier = values->point.settings.carrier;
  carrier.dmrs_symbols = 2;
  if (carrier.dmrs == SL_DMRS_TYPE1)
    return sl_type1_symbols(&carrier) ? 2 : carrier.dmrs_length;
  return MIN(2, SL_SLOT_SYMBOLS - carrier.data_symbols);
}

static double default_layers(const SlKeyValues *values) {
  return MIN(4, MIN(values->point.settings.tx_antennas, values->user.rx_antennas));
}

static double default_n1(const SlKeyValues *values) {
  const SlSettings *settings = &values->point.settings;
  return CLAMP(settings->tx_antennas / (2 * settings->feedback.n2), 1, SL_CODEBOOK_MAX_SIDE);
}

static double default_mapping(const SlKeyValues *values) {
  const SlLinkSettings *link = &values->user.link;
  return sl_receiver_cancels_codeblocks(link->receiver) || link->mcs_per_layer ? SL_MAPPING_LC : SL_MAPPING_NR;
}

static double default_iterations(const SlKeyValues *values) {
  return values->user.link.decoder.kind == SL_DECODER_SUM_PRODUCT ? 50 : SL_DECODER_DEFAULT_ITERATIONS;
}

static double default_users(const SlKeyValues *values) {
  return MAX(1, 10 * SL_SITE_SECTORS * values->point.settings.network.deployment.sites);
}

static double default_max_users(const SlKeyValues *values) {
  return values->point.settings.scheduler.access == SL_ACCESS_SLNR ? 2 : 4;
}

static double default_packet_bytes(const SlKeyValues *values) {
  return values->user.traffic.model == SL_TRAFFIC_FTP ? 500000 : 1500;
}

static double default_site_distance_m(const SlKeyValues *values) {
  return values->point.settings.network.deployment.layout == SL_LAYOUT_UMI ? 200 : 500;
}

static double default_tx_power_dbm(const SlKeyValues *values) {
  return values->point.settings.network.deployment.layout == SL_LAYOUT_UMI ? 41 : 46;
}

#define KEY(dotted, field, standard, text, ...)                                                                        \
  {                                                                                                                    \
    .name = (dotted), .offset = offsetof(SlKeyValues, field), .default_text = (standard), .meaning = (text),           \
    __VA_ARGS__                                                                                                        \
  }
#define WHOLE(least, most) .type = SL_KEY_WHOLE, .range.whole = true, .range.low = (least), .range.high = (most)
#define REAL(least, most) .type = SL_KEY_REAL, .range.low = (least), .range.high = (most)
#define AMONG(...) WHOLE(0, UINT32_MAX), .range.among = ((const uint32_t[]){__VA_ARGS__, 0})
#define CHOICE(...) .type = SL_KEY_CHOICE, .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define ROW_OF(table) .type = SL_KEY_ROW, .rows = (const void *const *)(table)
#define OF_TYPE(name) .type = SL_KEY_##name
#define IN(name) .range.unit = (name)
#define OR(name, value) .range.word = (name), .range.word_value = (value)
#define AUTO(function, words) .auto_default = {function, words}
#define NEEDS(name) .condition = (&sl_condition_##name)
#define GIVES(name) .quantity = SL_QUANTITY_##name
#define ALSO_GIVES(name, conversion) GIVES(name), .second_form = true, .convert = (conversion)
#define SNR REAL(SL_MIN_SNR_DB, SL_MAX_SNR_DB), IN("dB")

const SlKey sl_keys[] = {
    KEY("seed", point.settings.seed, "1", "Chooses the random numbers. Schemes with one seed meet the same channels",
        OF_TYPE(SEED)),
    KEY("drops", point.drops, "10", "Independent runs per point; under a stop rule, the fewest", WHOLE(1, 1e9)),
    KEY("slots", point.settings.slots, "1000", "Measured slots per drop", WHOLE(1, SL_MAX_SLOTS), IN("slots")),
    KEY("warmup_slots", point.settings.warmup_slots, "0", "Simulated before the measured slots, and not counted",
        WHOLE(0, SL_MAX_SLOTS), IN("slots")),
    KEY("users", point.settings.user_count, "auto", "The users; in a network, of all cells together", OF_TYPE(USERS),
        .range = {.low = 1, .high = SL_MAX_USERS, .whole = true}, AUTO(default_users, "1; 10 per cell in a network")),

    KEY("carrier.frequency_ghz", frequency_ghz, NULL,
        "For channel.speed_kmh, and in place of network.frequency_ghz, whose default it shares", REAL(0.5, 100),
        IN("GHz"), ALSO_GIVES(FREQUENCY, sl_convert_frequency), NEEDS(frequency)),
    KEY("carrier.prbs", point.settings.carrier.prbs, "48", "Bandwidth, in blocks of 12 subcarriers",
        WHOLE(1, SL_MAX_PRBS), IN("PRBs"), GIVES(BANDWIDTH)),
    KEY("carrier.bandwidth_mhz", bandwidth_mhz, NULL,
        "In place of prbs: an NR channel bandwidth, filled as in TS 38.101", REAL(5, 400), IN("MHz"),
        ALSO_GIVES(BANDWIDTH, sl_convert_bandwidth)),
    KEY("carrier.subcarrier_spacing_khz", point.settings.carrier.subcarrier_spacing_khz, "30",
        "Also sets the slot: 1 ms at 15 kHz, 0.5 ms at 30 kHz", AMONG(15, 30, 60, 120), IN("kHz")),
    KEY("carrier.data_symbols", point.settings.carrier.data_symbols, "12",
        "OFDM symbols of a slot that carry data; under type1, the whole PDSCH with its DM-RS",
        WHOLE(1, SL_SLOT_SYMBOLS), IN("symbols")),
    KEY("carrier.dmrs", point.settings.carrier.dmrs, "combs",
        "The pilots: a comb for each layer in symbols of their own, or NR's type 1", CHOICE("combs", "type1")),
    KEY("carrier.dmrs_cdm_groups", point.settings.carrier.dmrs_cdm_groups, "2",
        "CDM groups without data. With 1, data fills the other half of each DM-RS symbol", WHOLE(1, 2), NEEDS(nr_dmrs)),
    KEY("carrier.dmrs_length", point.settings.carrier.dmrs_length, "1",
        "Single-symbol DM-RS, or double-symbol for up to 8 ports", WHOLE(1, 2), IN("symbols"), NEEDS(nr_dmrs)),
    KEY("carrier.dmrs_symbols", point.settings.carrier.dmrs_symbols, "auto",
        "OFDM symbols of a slot that carry pilots; under combs, at most 14 with the data symbols", WHOLE(0, 4),
        IN("symbols"), AUTO(default_dmrs_symbols, "2, or what there is room for")),
    KEY("carrier.tdd_pattern", point.settings.carrier.tdd_pattern, "none",
        "Downlink, special and uplink slots, repeated. Without one, every slot goes both ways", OF_TYPE(TDD_PATTERN)),
    KEY("carrier.evm_pct", point.settings.evm_pct, "0", "The transmitter's distortion, as its error vector magnitude",
        REAL(0, 100), IN("%")),

    KEY("antennas.tx", point.settings.tx_antennas, "4", "At the base station", WHOLE(1, SL_MAX_TX)),
    KEY("antennas.rx", user.rx_antennas, "4", "At the user", WHOLE(1, SL_MAX_RX)),
    KEY("antennas.codebook.n1", point.settings.feedback.n1, "auto",
        "Positions along the Type I codebook's first dimension; tx is 2 n1 n2", WHOLE(1, SL_CODEBOOK_MAX_SIDE),
        AUTO(default_n1, "tx / (2 n2)"), NEEDS(codebook)),
    KEY("antennas.codebook.n2", point.settings.feedback.n2, "1", "Positions along its second dimension",
        WHOLE(1, SL_CODEBOOK_MAX_SIDE), NEEDS(codebook)),

    KEY("channel.model", user.channel.model, "tdl-a", "The fading; rayleigh is flat", OF_TYPE(CHANNEL_MODEL),
        .choices = sl_channel_model_names),
    KEY("channel.snr_db", user.snr_db, "25", "Total transmit power over the noise power, per resource element", SNR,
        NEEDS(single_cell)),
    KEY("channel.snr_timetable", user.snr_timetable, "none",
        "The SNR from each of these slots on, counted from the first measured one", OF_TYPE(TIMETABLE),
        NEEDS(single_cell)),
    KEY("channel.delay_spread_ns", user.channel.delay_spread_ns, "30", "RMS delay spread", REAL(0, 1e5), IN("ns"),
        NEEDS(normalised_profile)),
    KEY("channel.doppler_hz", user.channel.doppler_hz, "11", "Largest Doppler shift", REAL(0, SL_MAX_DOPPLER_HZ),
        IN("Hz"), NEEDS(fading), GIVES(DOPPLER)),
    KEY("channel.speed_kmh", speed_kmh, NULL, "In place of doppler_hz: the user's speed, at carrier.frequency_ghz",
        REAL(0, 1e4), IN("km/h"), NEEDS(fading), ALSO_GIVES(DOPPLER, sl_convert_speed)),
    KEY("channel.correlation", correlation_level, NULL, "In place of the next two: a level of TS 38.101-4",
        CHOICE("low", "medium", "medium-a", "high"), NEEDS(array), ALSO_GIVES(CORRELATION, sl_convert_correlation)),
    KEY("channel.tx_correlation", user.channel.tx_correlation, "0",
        "Between the outermost transmit antennas: alpha of TS 38.101-4", REAL(0, 1), NEEDS(tx_array),
        GIVES(CORRELATION)),
    KEY("channel.rx_correlation", user.channel.rx_correlation, "0",
        "Between the outermost receive antennas: beta of TS 38.101-4", REAL(0, 1), NEEDS(rx_array), GIVES(CORRELATION)),
    KEY("channel.normalise", user.channel.normalise, "false",
        "Scale a recording to a mean power of 1, so that channel.snr_db holds", OF_TYPE(SWITCH), NEEDS(recording)),

    KEY("link.layers", user.link.layers, "auto", "Spatial layers; at most the antennas at either end",
        WHOLE(1, SL_MAX_LAYERS), OR("adaptive", SL_LAYERS_ADAPTIVE),
        AUTO(default_layers, "the smallest of tx, rx and 4")),
    KEY("link.precoder", user.link.precoder, "bgmd",
        "How the transmitter uses the latest sounding; type1 and random use NR's codebook instead",
        ROW_OF(sl_precoders)),
    KEY("link.precoder_subcarriers", user.link.precoder_subcarriers, "12", "How many subcarriers share a precoder",
        WHOLE(1, (SL_MAX_PRBS * SL_PRB_SUBCARRIERS)), IN("subcarriers"), OR("all", SL_PRECODER_WIDEBAND)),
    KEY("link.power_loading", user.link.power_loading, "equal", "How power is divided among the channel's modes",
        CHOICE("equal", "waterfilling"), NEEDS(modes)),
    KEY("link.detector", user.link.detector, "map", "Whether detection uses the shaping prior (map) or not (mmse)",
        CHOICE("map", "mmse")),
    KEY("link.assumed_power", user.link.assumed_power, "uniform",
        "The symbol power that ucd and mmse assume: the unshaped constellation's, or the true one",
        CHOICE("uniform", "actual"), NEEDS(shaping)),
    KEY("link.receiver", user.link.receiver, "cb-sic", "How layers are separated; genie-sic is a bound",
        ROW_OF(sl_receivers)),
    KEY("link.sphere_max_nodes", user.link.sphere_max_nodes, "10000", "Nodes that one tree search may visit",
        WHOLE(1, 1e9), NEEDS(sphere)),
    KEY("link.mapping", user.link.mapping, "auto",
        "Each codeblock on one layer (lc, which cb-sic needs), or dealt across the layers (nr)", CHOICE("lc", "nr"),
        AUTO(default_mapping, "lc under cb-sic or mcs_per_layer, otherwise nr")),
    KEY("link.mcs_per_layer", user.link.mcs_per_layer, "false",
        "Each layer of a block has its own MCS; needs lc mapping", OF_TYPE(SWITCH), NEEDS(layer_choice)),
    KEY("link.matcher", user.link.matcher.kind, "ccdm", "The distribution matcher", ROW_OF(sl_matcher_kinds),
        NEEDS(shaping)),
    KEY("link.matcher_block_length", user.link.matcher.block_length, "auto",
        "Amplitudes matched together; auto leaves it to the matcher", WHOLE(1, 65536), IN("amplitudes"), OR("auto", 0),
        NEEDS(shaping)),
    KEY("link.decoder", user.link.decoder.kind, "int8", "The LDPC decoder: fast and layered, or the exact reference",
        CHOICE("int8", "sum-product")),
    KEY("link.decoder_iterations", user.link.decoder.max_iterations, "auto", "The most per codeblock", WHOLE(1, 1000),
        AUTO(default_iterations, "25; 50 for sum-product")),
    KEY("link.estimation", user.link.estimation, "ideal", "How the receiver learns the channel",
        CHOICE("ideal", "ls", "lmmse")),
    KEY("link.interference_covariance", user.link.interference_covariance, "ideal",
        "Whether the receiver is told the covariance of noise and interference, or learns it from the pilots",
        CHOICE("ideal", "estimated")),
    KEY("link.fidelity", user.link.fidelity, "bit-true", "Send every bit, or draw block errors from a fast model",
        CHOICE("bit-true", "abstract")),

    KEY("mcs.table", user.mcs.table, "ps", "The MCS rows; ps and ps4 are shaped, nr1 to nr4 are TS 38.214's",
        OF_TYPE(MCS_TABLE), .choices = sl_mcs_table_names, GIVES(MCS)),
    KEY("mcs.index", user.mcs.index, "adaptive", "The table's row", WHOLE(0, SL_MAX_MCS_INDEX),
        OR("adaptive", SL_MCS_ADAPTIVE), GIVES(MCS)),
    KEY("mcs.qam", fixed_mcs.qm, NULL, "The constellation of a fixed MCS, in place of table and index", OF_TYPE(QAM),
        .range.among = sl_qam_sizes, ALSO_GIVES(MCS, NULL)),
    KEY("mcs.code_rate", fixed_mcs.code_rate, NULL, "The LDPC rate of a fixed MCS; neither 0 nor 1", REAL(0, 1),
        ALSO_GIVES(MCS, NULL)),
    KEY("mcs.nu", fixed_mcs.nu, "0", "The shaping of a fixed MCS: amplitude a has weight exp(-nu a^2)",
        REAL(0, SL_MAX_NU), ALSO_GIVES(MCS, NULL)),

    KEY("srs.period_slots", point.settings.srs.period_slots, "2",
        "Between soundings. Period 1 with delay 0 is perfect knowledge", WHOLE(1, SL_MAX_SLOTS), IN("slots"),
        NEEDS(soundings), GIVES(SRS_PERIOD)),
    KEY("srs.period_ms", srs_period_ms, NULL, "In place of period_slots; a whole number of slots", REAL(0.125, 1e8),
        IN("ms"), NEEDS(soundings), ALSO_GIVES(SRS_PERIOD, sl_convert_srs_period)),
    KEY("srs.delay_slots", point.settings.srs.delay_slots, "1", "From a sounding to its first use", WHOLE(0, 10000),
        IN("slots"), NEEDS(soundings)),
    KEY("srs.snr_db", point.settings.srs_snr_db, "ideal", "Of the sounding", SNR, OR("ideal", (double)INFINITY),
        NEEDS(soundings)),
    KEY("srs.prediction", point.settings.srs_prediction, "none",
        "Hold the latest sounding, or predict each slot's channel from the last eight", CHOICE("none", "wiener"),
        NEEDS(soundings)),

    KEY("cqi.period_slots", point.settings.cqi.period_slots, "2", "Between channel quality reports",
        WHOLE(1, SL_MAX_SLOTS), IN("slots"), NEEDS(reports), GIVES(CQI_PERIOD)),
    KEY("cqi.period_ms", cqi_period_ms, NULL, "In place of period_slots; a whole number of slots", REAL(0.125, 1e8),
        IN("ms"), NEEDS(reports), ALSO_GIVES(CQI_PERIOD, sl_convert_cqi_period)),
    KEY("cqi.delay_slots", point.settings.cqi.delay_slots, "1", "From a report's measurement to its first use",
        WHOLE(0, 10000), IN("slots"), NEEDS(reports)),
    KEY("cqi.table", point.settings.feedback.cqi_table, "ideal",
        "Reports are a rank and a 4-bit CQI from this table of TS 38.214, or are not quantised", WHOLE(1, 4),
        OR("ideal", SL_CQI_IDEAL)),
    KEY("cqi.subband_prbs", point.settings.feedback.subband_prbs, "none",
        "A quantised CQI, and the co-phasing of type1, are also reported for subbands of this width",
        AMONG(4, 8, 16, 32), IN("PRBs"), OR("none", SL_WIDEBAND), NEEDS(feedback)),

    KEY("harq.processes", point.settings.harq.processes, "16", "Transport blocks that a user can have under way",
        WHOLE(1, SL_MAX_HARQ_PROCESSES)),
    KEY("harq.max_transmissions", point.settings.harq.max_transmissions, "4", "Of one block; 1 turns HARQ off",
        WHOLE(1, SL_MAX_TRANSMISSIONS)),
    KEY("harq.feedback_slots", point.settings.harq.feedback_slots, "4",
        "From a transmission until its process can send again", WHOLE(1, 10000), IN("slots")),
    KEY("harq.combining", point.settings.harq.combining, "chase",
        "Repeat the same symbols, or send redundancy versions 2, 3 and 1", CHOICE("chase", "incremental"),
        NEEDS(retransmissions)),

    KEY("adaptation.rule", point.settings.rule, "olla", "How the rank and MCS are chosen; genie is a bound",
        ROW_OF(sl_adaptation_rules), NEEDS(choices)),

    KEY("olla.target_bler", point.settings.olla.target_bler, "0.1", "Of first transmissions", REAL(0.0001, 0.99),
        NEEDS(olla)),
    KEY("olla.step_db", point.settings.olla.step_db, "0.5",
        "How far a NACK lowers the SINR offset; 0 turns the outer loop off", REAL(0, 10), IN("dB"), NEEDS(olla)),

    KEY("scheduler.policy", point.settings.scheduler.policy, "round-robin", "Who is served next", ROW_OF(sl_policies),
        NEEDS(several_users)),
    KEY("scheduler.access", point.settings.scheduler.access, "tdma",
        "Users take turns, split the band, or share it under leakage-based precoding", CHOICE("tdma", "fdma", "slnr")),
    KEY("scheduler.pairing", point.settings.scheduler.pairing, "in-order",
        "Who shares a slot under slnr: the next in the policy's order, or those who raise the weighted sum rate",
        CHOICE("in-order", "greedy"), NEEDS(slnr)),
    KEY("scheduler.max_users", point.settings.scheduler.max_users, "auto", "Users in one slot", WHOLE(1, 16),
        AUTO(default_max_users, "4; 2 under slnr"), NEEDS(shared_slots)),
    KEY("scheduler.group_prbs", point.settings.scheduler.group_prbs, "4", "The unit in which fdma hands out the band",
        WHOLE(1, SL_MAX_PRBS), IN("PRBs"), NEEDS(fdma)),
    KEY("scheduler.window_ms", point.settings.scheduler.window_ms, "1000", "Over which a user's throughput is averaged",
        REAL(1, 1e6), IN("ms"), NEEDS(proportional_fair)),

    KEY("traffic.model", user.traffic.model, "full-buffer",
        "Endless data, a constant bit rate, or files that arrive as a Poisson process",
        CHOICE("full-buffer", "cbr", "ftp")),
    KEY("traffic.rate_mbps", user.traffic.rate_mbps, "10", "Mean rate offered to each user", REAL(0.0001, 1e5),
        IN("Mbps"), NEEDS(packets)),
    KEY("traffic.packet_bytes", user.traffic.packet_bytes, "auto", "Size of a packet, or of a file under ftp",
        WHOLE(1, 1e8), IN("bytes"), AUTO(default_packet_bytes, "1500; 500000 under ftp"), NEEDS(packets)),
    KEY("traffic.queue_packets", user.traffic.queue_packets, "1000", "A packet that finds this many waiting is dropped",
        WHOLE(1, 1e6), IN("packets"), NEEDS(packets)),

    KEY("network.sites", point.settings.network.deployment.sites, "none",
        "Three-sector sites on a hexagonal grid. The other network keys need it", AMONG(1, 7, 19), OR("none", 0)),
    KEY("network.layout", point.settings.network.deployment.layout, "uma", "Urban macro or micro, of TR 38.901",
        CHOICE("uma", "umi"), NEEDS(network)),
    KEY("network.site_distance_m", point.settings.network.deployment.site_distance_m, "auto",
        "Between neighbouring sites", REAL(100, 5000), IN("m"), AUTO(default_site_distance_m, "500; 200 for umi"),
        NEEDS(network)),
    KEY("network.frequency_ghz", point.settings.network.deployment.frequency_ghz, "3.5",
        "The carrier's, for the path loss", REAL(0.5, 100), IN("GHz"), NEEDS(network), GIVES(FREQUENCY)),
    KEY("network.downtilt_deg", point.settings.network.deployment.downtilt_deg, "12", "Of a sector, below the horizon",
        REAL(-90, 90), IN("deg"), NEEDS(network)),
    KEY("network.wrap_around", point.settings.network.deployment.wrap_around, "true",
        "Repeat the grid, so that no cell is at its edge", OF_TYPE(SWITCH), NEEDS(network)),
    KEY("network.tx_power_dbm", point.settings.network.tx_power_dbm, "auto", "Of one cell, over the whole carrier",
        REAL(-30, 80), IN("dBm"), AUTO(default_tx_power_dbm, "46; 41 for umi"), NEEDS(network)),
    KEY("network.noise_figure_db", point.settings.network.noise_figure_db, "9", "Of the user's receiver", REAL(0, 40),
        IN("dB"), NEEDS(network)),
    KEY("network.interferers", point.settings.network.interferers, "2",
        "The strongest neighbours, which are MIMO channels; the others count as noise", WHOLE(0, SL_MAX_INTERFERERS),
        NEEDS(network)),
    KEY("network.bit_true_cell", point.settings.network.bit_true_cell, "none",
        "A cell whose users run bit-true, whatever their link.fidelity", WHOLE(0, SL_MAX_CELLS - 1),
        OR("none", SL_NO_CELL), NEEDS(network)),

    KEY("stop.block_errors", point.stop.block_errors, "none", "End a point once it has this many block errors",
        WHOLE(1, 1e9), OR("none", 0)),
    KEY("stop.relative_error", point.stop.relative_error, "none",
        "End a point once its BLER is known to within this fraction", REAL(0.0001, 1), OR("none", 0)),
    KEY("stop.gain_error_pct", point.stop.gain_error_pct, "none",
        "End a point once its throughput gain is known to within this many percentage points", REAL(0.001, 100),
        IN("%"), OR("none", 0)),
    KEY("stop.max_drops", point.stop.max_drops, "none", "The most drops that a point may take to get there",
        WHOLE(1, 1e9), OR("none", 0)),

    KEY("output.timeseries", point.timeseries, "true", "Write timeseries.csv", OF_TYPE(SWITCH)),
    KEY("output.drops", point.drop_rows, "false", "Write drops.csv", OF_TYPE(SWITCH)),
};

const size_t sl_key_count = G_N_ELEMENTS(sl_keys);
_Static_assert(G_N_ELEMENTS(sl_keys) <= SL_MAX_KEYS, "raise SL_MAX_KEYS");
_Static_assert(sizeof(SlMapping) == sizeof(int32_t), "choices are stored in 32 bits");
