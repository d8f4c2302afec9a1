/* Each key reaches its field, with its default and its range. */
#include "scenario/keys.h"

#include <math.h>

#include "scenario/support.h"

static const char *name_of(const void *row) {
  return *(const char *const *)row;
}

TEST(the_defaults_never_change) {
  const char *written_out =
      "seed: 1\ndrops: 10\nslots: 1000\nwarmup_slots: 0\n"
      "carrier: {prbs: 48, subcarrier_spacing_khz: 30, data_symbols: 12}\nantennas: {tx: 4, rx: 4}\n"
      "channel: {model: tdl-a, snr_db: 25, delay_spread_ns: 30, doppler_hz: 11, tx_correlation: 0, rx_correlation: 0}\n"
      "link: {layers: 4, precoder: bgmd, precoder_subcarriers: 12, power_loading: equal, detector: map,\n"
      "  assumed_power: uniform, receiver: cb-sic, mapping: lc, matcher: ccdm}\n"
      "mcs: {table: ps, index: adaptive}\nsrs: {period_slots: 2, delay_slots: 1}\n"
      "harq: {processes: 16, max_transmissions: 4, feedback_slots: 4, combining: chase}\n"
      "olla: {target_bler: 0.1, step_db: 0.5}\noutput: {timeseries: true}\n";
  CHECK_TEXT(RESOLVED(written_out), RESOLVED(""));
  CHECK_TEXT(IDENTITY(written_out), "");
  CHECK_TEXT(WARNINGS(written_out), "");
  const SlPoint *point = POINT(0, "");
  CHECK_TEXT(point->scheme, "default");
  CHECK(point->timeseries && isinf(point->settings.srs_snr_db) && !point->settings.carrier.tdd_pattern[0]);
  CHECK(point->settings.users->mcs.table == sl_mcs_table_builtin("ps"));
  CHECK_EQUAL(point->settings.users->mcs.index, SL_MCS_ADAPTIVE);
  CHECK_EQUAL(point->settings.network.bit_true_cell, SL_NO_CELL);
  CHECK_EQUAL(point->settings.network.deployment.sites + point->stop.max_drops + point->stop.relative_error, 0);
}

TEST(keys_of_the_cell_reach_their_fields) {
  const SlPoint *point = POINT(
      0, "seed: 18446744073709551615\ndrops: 2\nslots: 3\nwarmup_slots: 5\nusers: 6\nantennas: {tx: 7}\n"
         "carrier: {prbs: 52, subcarrier_spacing_khz: 60, data_symbols: 9, dmrs_symbols: 3, tdd_pattern: dddsu}\n"
         "srs: {period_slots: 10, delay_slots: 0, snr_db: 12}\ncqi: {period_slots: 13, delay_slots: 14}\n"
         "harq: {processes: 15, max_transmissions: 2, feedback_slots: 17, combining: incremental}\n"
         "olla: {target_bler: 0.01, step_db: 0.25}\n"
         "scheduler: {policy: max-rate, access: fdma, max_users: 3, group_prbs: 8, window_ms: 18}\n"
         "network: {sites: 7, layout: umi, site_distance_m: 250, frequency_ghz: 2, downtilt_deg: 6, wrap_around: no,\n"
         "  tx_power_dbm: 30, noise_figure_db: 7, interferers: 5, bit_true_cell: 20}\n"
         "stop: {block_errors: 100, relative_error: 0.2, max_drops: 400}\noutput: {timeseries: false}\n");
  const SlSettings *s = &point->settings;
  CHECK(s->seed == UINT64_MAX && point->drops == 2 && s->slots == 3 && s->warmup_slots == 5);
  CHECK(s->user_count == 6 && s->tx_antennas == 7 && s->carrier.prbs == 52 && s->carrier.subcarrier_spacing_khz == 60);
  CHECK(s->carrier.data_symbols == 9 && s->carrier.dmrs_symbols == 3);
  CHECK_TEXT(s->carrier.tdd_pattern, "DDDSU");
  CHECK(s->srs.period_slots == 10 && s->srs.delay_slots == 0 && s->srs_snr_db == 12);
  CHECK(s->cqi.period_slots == 13 && s->cqi.delay_slots == 14);
  CHECK(s->harq.processes == 15 && s->harq.max_transmissions == 2 && s->harq.feedback_slots == 17);
  CHECK(s->harq.combining == SL_COMBINING_INCREMENTAL && s->olla.target_bler == 0.01 && s->olla.step_db == 0.25);
  CHECK_TEXT(name_of(s->scheduler.policy), "max-rate");
  CHECK(s->scheduler.access == SL_ACCESS_FDMA && s->scheduler.max_users == 3 && s->scheduler.group_prbs == 8);
  CHECK(s->scheduler.window_ms == 18);
  const SlDeployment *d = &s->network.deployment;
  CHECK(d->sites == 7 && d->layout == SL_LAYOUT_UMI && d->site_distance_m == 250 && d->frequency_ghz == 2);
  CHECK(d->downtilt_deg == 6 && !d->wrap_around && s->network.tx_power_dbm == 30 && s->network.noise_figure_db == 7);
  CHECK(s->network.interferers == 5 && s->network.bit_true_cell == 20 && !point->timeseries);
  CHECK(point->stop.block_errors == 100 && point->stop.relative_error == 0.2 && point->stop.max_drops == 400);
}

TEST(keys_of_a_user_reach_their_fields) {
  const SlUserSettings *u =
      USER("antennas: {rx: 3}\ntraffic: {model: cbr, rate_mbps: 2.5, packet_bytes: 200, queue_packets: 9}\n"
           "channel: {model: awgn, snr_db: -100, delay_spread_ns: 5, doppler_hz: 6, tx_correlation: 0.3,\n"
           "  rx_correlation: 0.9, snr_timetable: [{slot: 9, snr_db: 150}, {slot: 4, snr_db: 1}]}\n"
           "link: {layers: 2, precoder: svd, precoder_subcarriers: 24, power_loading: waterfilling, detector: mmse,\n"
           "  assumed_power: actual, receiver: sphere, sphere_max_nodes: 77, mapping: lc, matcher: ess,\n"
           "  matcher_block_length: 32, decoder: sum-product, decoder_iterations: 8, estimation: lmmse}\n"
           "mcs: {table: nr2, index: 11}\n");
  CHECK(u->rx_antennas == 3 && u->traffic.model == SL_TRAFFIC_CBR && u->traffic.rate_mbps == 2.5);
  CHECK(u->traffic.packet_bytes == 200 && u->traffic.queue_packets == 9);
  CHECK(u->channel.model->kind == SL_CHANNEL_AWGN && u->snr_db == -100 && u->channel.delay_spread_ns == 5);
  CHECK(u->channel.doppler_hz == 6 && u->channel.tx_correlation == 0.3 && u->channel.rx_correlation == 0.9);
  CHECK(u->snr_timetable.count == 2 && u->snr_timetable.steps[0].slot == 4 && u->snr_timetable.steps[1].snr_db == 150);
  CHECK_TEXT(FORMAT("%s %s %s", name_of(u->link.precoder), name_of(u->link.receiver), name_of(u->link.matcher.kind)),
             "svd sphere ess");
  CHECK(u->link.layers == 2 && u->link.precoder_subcarriers == 24 && u->link.power_loading == SL_LOADING_WATERFILLING);
  CHECK(u->link.detector == SL_METRIC_MMSE && u->link.assumed_power == SL_ASSUME_ACTUAL);
  CHECK(u->link.sphere_max_nodes == 77 && u->link.mapping == SL_MAPPING_LC && u->link.matcher.block_length == 32);
  CHECK(u->link.decoder.kind == SL_DECODER_SUM_PRODUCT && u->link.decoder.max_iterations == 8);
  CHECK(u->link.estimation == SL_ESTIMATION_LMMSE && u->mcs.table == sl_mcs_table_builtin("nr2") && u->mcs.index == 11);
  CHECK_EQUAL(USER("link: {layers: adaptive}")->link.layers, SL_LAYERS_ADAPTIVE);
  CHECK_EQUAL(USER("link: {precoder_subcarriers: all}")->link.precoder_subcarriers, SL_PRECODER_WIDEBAND);
}

TEST(dependent_defaults_follow_the_keys_they_depend_on) {
  CHECK_EQUAL(USER("antennas: {tx: 8, rx: 2}")->link.layers, 2);
  CHECK_EQUAL(USER("antennas: {tx: 8, rx: 8}")->link.layers, 4);
  CHECK_EQUAL(USER("link: {receiver: linear}")->link.mapping, SL_MAPPING_NR);
  CHECK_EQUAL(USER("link: {decoder: sum-product}")->link.decoder.max_iterations, 50);
  CHECK_EQUAL(USER("traffic: {model: ftp}")->traffic.packet_bytes, 500000);
  CHECK_EQUAL(POINT(0, "carrier: {data_symbols: 13}")->settings.carrier.dmrs_symbols, 1);
  CHECK_EQUAL(POINT(0, "scheduler: {access: slnr}")->settings.scheduler.max_users, 2);
  const SlSettings *micro = &POINT(0, "network: {sites: 7, layout: umi}")->settings;
  CHECK(micro->user_count == 210 && micro->network.tx_power_dbm == 41);
  CHECK_EQUAL(micro->network.deployment.site_distance_m, 200);
}

TEST(every_number_is_held_to_its_range) {
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    if ((key->type != SL_KEY_WHOLE && key->type != SL_KEY_REAL) || key->range.among)
      continue;
    const char *const bad[] = {sl_digits(key->range.low - 1).text,
                               sl_digits(key->range.high + 1).text,
                               ".nan",
                               "-.inf",
                               "1e999",
                               "4294967297",
                               "many",
                               ""};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
      const char *fault = FAULTS(FORMAT("\n%s: %s", key->name, bad[i]));
      CHECK_CONTAINS(fault, FORMAT("s.yaml:2: %s: ", key->name));
      CHECK_CONTAINS(fault, FORMAT("allowed: %s", keep(sl_key_describe(key))));
    }
  }
  CHECK_CONTAINS(FAULTS("seed: 18446744073709551616"), "out of range");
  CHECK_CONTAINS(FAULTS("seed: -1"), "out of range");
  CHECK_CONTAINS(FAULTS("drops: 2.5"), "not a whole number");
  CHECK_CONTAINS(FAULTS("carrier: {subcarrier_spacing_khz: 45}"), "15, 30, 60 or 120");
  CHECK_CONTAINS(FAULTS("carrier: {tdd_pattern: DDDS}"), "a D and a U");
  CHECK_CONTAINS(FAULTS("channel: {snr_timetable: [{slot: 1, snr_db: 1}, {slot: 1, snr_db: 2}]}"),
                 "slot 1 is repeated");
}

TEST(a_name_cannot_leave_the_output_folder) {
  static const char *const names[] = {"..", ".", "../up", "/absolute", "a\\b", "\"\"", "\"two\\nlines\""};
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
    CHECK_CONTAINS(FAULTS(FORMAT("name: %s", names[i])), "s.yaml:1: name: ");
  CHECK_TEXT(sl_scenario_name(LOAD("")), "s");
  CHECK_TEXT(sl_scenario_name(LOAD("name: 2024", "name=Étude 1.5")), "Étude 1.5");
  CHECK_CONTAINS(resolve_file(scratch_file("...yaml", "", 0), NULL), "name: scenario\n");
}
