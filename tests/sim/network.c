/* Interference between cells. On AWGN a measured SINR follows from the coupling losses alone. */
#include "base/units.h"
#include "sim/run.h"

#define SITE "link.fidelity=abstract; network.sites=1; carrier.prbs=4; "
#define PLAIN "channel.model=awgn; antennas={tx: 2, rx: 2}; link.precoder=identity; "

static double figure(const Run *run, uint32_t user, SlCount count) {
  return run->users[user].count[count];
}

/* 46 dBm over the thermal noise of 4 PRBs at 30 kHz, with a noise figure of 9 dB. */
static double snr_db(const Run *run, uint32_t user) {
  return 46 - figure(run, user, SL_COUNT_COUPLING_LOSS_DB) - (-174 + 10 * log10(4 * 12 * 30e3) + 9);
}

static guint cells_sending(const Run *run, uint32_t slot) {
  guint64 cells = 0;
  for (guint i = 0; i < run->rows->len; i++)
    if (run_row(run, i)->slot == slot)
      cells |= 1ULL << (int)figure(run, run_row(run, i)->user, SL_COUNT_CELL);
  return (guint)__builtin_popcountll(cells);
}

TEST(under_full_load_the_measured_sinr_is_the_geometry) {
  const char *const cases[] = {"network.interferers=0", "network.interferers=2", "link.fidelity=bit-true",
                               "scheduler={access: fdma, group_prbs: 1}", "network.sites=7; users=300"};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Run) run = run_new(SITE PLAIN "slots=6; users=24; %s", cases[i]);
    CHECK_EQUAL(cells_sending(run, 5), run->user_count > 24 ? 21 : 3);
    for (guint row = 0; row < run->rows->len; row++)
      CHECK_NEAR(run_row(run, row)->sinr_db[1], figure(run, run_row(run, row)->user, SL_COUNT_GEOMETRY_DB), 0.01);
  }
}

TEST(under_fading_the_mean_sinr_is_the_geometry) {
  g_autoptr(Run) run = run_new(SITE "slots=6000; users=15; network.interferers=0; antennas={tx: 1, rx: 1}; "
                                    "channel={model: rayleigh, doppler_hz: 20}; carrier.subcarrier_spacing_khz=15; "
                                    "srs.period_slots=100; cqi.period_slots=100");
  double sum = 0;
  for (guint i = 0; i < run->rows->len; i++)
    sum += sl_from_db(run_row(run, i)->sinr_db[0] - figure(run, run_row(run, i)->user, SL_COUNT_GEOMETRY_DB));
  CHECK_NEAR(sum / run->rows->len, 1, 0.06);
}

TEST(idle_neighbours_cause_no_interference) {
  const char *const idle = "{traffic: {model: ftp, rate_mbps: 0.001}}";
  for (int near = 0; near <= 2; near += 2) {
    g_autoptr(Run) run = run_new(SITE PLAIN "network={sites: 7, interferers: %d}; slots=4; users=[{}, %s, %s, %s, %s]",
                                 near, idle, idle, idle, idle);
    CHECK_EQUAL(run->rows->len, 4);
    CHECK(snr_db(run, 0) > figure(run, 0, SL_COUNT_GEOMETRY_DB) + 10);
    for (guint i = 0; i < run->rows->len; i++)
      CHECK_NEAR(run_row(run, i)->sinr_db[0], snr_db(run, 0), 0.01);
  }
}

/* Cells that collide retransmit in step, for up to a hundred slots. The drop is long enough to average that out. */
TEST(interference_comes_and_goes_with_the_neighbours_packets) {
  double last_share = 0;
  for (int kbps = 10; kbps <= 160; kbps *= 4) {
    g_autoptr(Run) run =
        run_new(SITE PLAIN "slots=6000; users=15; traffic={model: ftp, packet_bytes: 60, rate_mbps: %g}", kbps / 1e3);
    guint rows_by_cells[4] = {0};
    double share = 0; /* of the interference at full load */
    for (guint i = 0; i < run->rows->len; i++) {
      const SlTransmission *row = run_row(run, i);
      const double geometry_db = figure(run, row->user, SL_COUNT_GEOMETRY_DB);
      const guint cells = cells_sending(run, row->slot);
      rows_by_cells[cells]++;
      share += sl_from_db(geometry_db - row->sinr_db[0]) / run->rows->len;
      if (cells != 2)
        CHECK_NEAR(row->sinr_db[0], cells == 1 ? snr_db(run, row->user) : geometry_db, 0.01);
    }
    CHECK(rows_by_cells[kbps < 160 ? 1 : 3] > 20);
    CHECK_BETWEEN(share, kbps > 10 ? last_share + 0.1 : 0, 1);
    last_share = share;
  }
}

static double mean_sinr_db(const char *settings) {
  g_autoptr(Run) run = run_new(SITE "slots=10; users=15; %s", settings);
  double sum = 0;
  for (guint i = 0; i < run->rows->len; i++)
    sum += run_row(run, i)->sinr_db[0];
  return sum / run->rows->len;
}

/* Two neighbours of one layer each leave two of four receive dimensions clean; with four layers each they leave none.
 */
TEST(the_receiver_nulls_what_the_near_neighbours_really_precode) {
  const double gain_db = mean_sinr_db("link.layers=1") - mean_sinr_db("link.layers=1; network.interferers=0");
  const double full_rank_gain_db = mean_sinr_db("link.layers=4") - mean_sinr_db("link.layers=4; network.interferers=0");
  CHECK_BETWEEN(gain_db - full_rank_gain_db, 15, 60);
}

TEST(one_cell_runs_bit_true_among_abstract_ones) {
  const char *const settings = SITE "slots=200; users=9; antennas={tx: 2, rx: 2}; link.layers=adaptive";
  g_autoptr(Run) abstract = run_new("%s", settings);
  g_autoptr(Run) mixed = run_new("%s; network.bit_true_cell=1", settings);
  double bits[2] = {0};
  for (uint32_t user = 0; user < 9; user++) {
    const bool inside = figure(mixed, user, SL_COUNT_CELL) == 1;
    CHECK_EQUAL(figure(mixed, user, SL_COUNT_RATED_TRANSMISSIONS) > 0, inside);
    bits[0] += inside ? figure(abstract, user, SL_COUNT_DELIVERED_BITS) : 0;
    bits[1] += inside ? figure(mixed, user, SL_COUNT_DELIVERED_BITS) : 0;
  }
  CHECK_NEAR(bits[0] / bits[1], 1, 0.06);
}

TEST(fdma_and_slnr_in_a_network_agree_with_bit_true) {
  const char *const cases[] = {"scheduler={access: fdma, group_prbs: 2, policy: proportional-fair}",
                               "scheduler.access=slnr"};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const char *const settings = SITE "slots=150; users=12; antennas={tx: 4, rx: 2}; link.layers=1";
    g_autoptr(Run) abstract = run_new("%s; %s", settings, cases[i]);
    g_autoptr(Run) bit_true = run_new("%s; %s; link.fidelity=bit-true", settings, cases[i]);
    CHECK(abstract->rows->len > 3 * 150 * 1.4);
    CHECK_NEAR(run_throughput(abstract) / run_throughput(bit_true), 1, 0.05);
  }
}
