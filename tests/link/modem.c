#include "link/modem.h"

#include <string.h>

#include "algebra/products.h"
#include "coding/bitplanes.h"
#include "support/test.h"

/* A block and a channel with one antenna for each layer, and nothing between them. */
typedef struct {
  SlFormat *format;
  SlModem *modem;
  SlLinkSettings link;
  SlTransportBlock block;
  SlSoftBuffer buffer;
  SlSignal signal;
} Rig;

static bool rig_try(Rig *rig, SlMcs mcs, SlMapping mapping, uint32_t prbs, uint32_t layers) {
  const SlFormatKey key = {mcs, mapping, {sl_matcher_kinds[0], 0}, prbs, 12, layers};
  *rig = (Rig){.format = sl_format_new(&key, NULL),
               .link = {.receiver = sl_receivers[mapping == SL_MAPPING_NR], .decoder = {SL_DECODER_INT8, 25}}};
  if (!rig->format)
    return false;
  rig->modem = sl_modem_new();
  sl_modem_load(rig->modem, rig->format, test_random(prbs), &rig->block);
  return true;
}

static void rig_open(Rig *rig, SlMcs mcs, SlMapping mapping, uint32_t prbs, uint32_t layers) {
  if (!rig_try(rig, mcs, mapping, prbs, layers))
    g_assert_not_reached();
}

static void rig_close(Rig *rig) {
  sl_signal_clear(&rig->signal);
  sl_transport_block_clear(&rig->block);
  sl_soft_buffer_clear(&rig->buffer);
  sl_modem_free(rig->modem);
  sl_format_free(rig->format);
}

static SlReception rig_send(Rig *rig, uint32_t number, bool incremental, double snr_db) {
  const SlVersion version = sl_block_version(number, incremental);
  const uint32_t layers = rig->format->key.layers;
  const double energy = sl_version_constellation(&version, rig->format->groups[0]).energy;
  sl_modem_transmit(rig->modem, &rig->block, &version, &rig->signal);
  SlSlotMatrices g = {.segments = 1};
  sl_matrices_shape(g.segment, layers, layers, rig->signal.symbols.subcarriers);
  for (uint32_t i = 0; i < g.segment->count * layers; i++)
    sl_matrices_set(g.segment, i / layers, i % layers, i % layers, sqrt(sl_from_db(snr_db) / energy));
  SlGrid y = {0};
  sl_grid_transform(&g, &rig->signal.symbols, &y);
  SlRandom noise = test_random(number);
  for (uint32_t antenna = 0; antenna < layers; antenna++)
    sl_random_add_noise(&noise, 1, sl_grid_re(&y, antenna), sl_grid_im(&y, antenna), sl_grid_res(&y));
  const SlReception reception =
      sl_modem_receive(rig->modem, &(SlArrival){&rig->link, rig->format, &version, &g, &y, &rig->signal}, &rig->buffer);
  sl_grid_clear(&y);
  sl_slot_matrices_clear(&g);
  return reception;
}

TEST(unshaped_nr_mapping_sends_the_standard_chain_bit_for_bit) {
  Rig rig;
  const SlMcs mcs = sl_mcs_table_builtin("nr1")->rows[20];
  rig_open(&rig, mcs, SL_MAPPING_NR, 23, 3);
  const uint32_t count = rig.format->res * 3 * mcs.qm;
  g_autofree uint8_t *coded = g_malloc(count + 64);
  g_autofree uint8_t *scrambling = g_malloc(count + 64);
  sl_gold_sequence(32769, scrambling, count);
  for (uint32_t number = 1; number <= 4; number++) {
    const SlVersion version = sl_block_version(number, true);
    CHECK_EQUAL(version.rv, "0231"[number - 1] - '0');
    sl_modem_transmit(rig.modem, &rig.block, &version, &rig.signal);
    CHECK(sl_dlsch_encode(rig.block.data, rig.format->payload_bits,
                          &(SlDlschTransmission){mcs.code_rate, mcs.qm, 3, count, version.rv}, coded, NULL));
    const uint8_t *labels = rig.signal.labels.data;
    uint32_t wrong = 0;
    for (uint32_t i = 0; i < count; i++)
      wrong += labels[i % (3 * mcs.qm) * sl_plane_stride(rig.format) + i / (3 * mcs.qm)] != (coded[i] ^ scrambling[i]);
    CHECK_EQUAL(wrong, 0);
  }
  rig_close(&rig);
}

static void check_symbols(Rig *rig, uint32_t number) {
  const SlVersion version = sl_block_version(number, true);
  sl_modem_transmit(rig->modem, &rig->block, &version, &rig->signal);
  const SlConstellation constellation = sl_version_constellation(&version, rig->format->groups[0]);
  const SlDistribution expected = sl_maxwell(constellation.qm, constellation.nu);
  const double values = 2.0 * rig->format->res * rig->format->key.layers;
  double histogram[SL_MAX_AMPLITUDES] = {0};
  double energy = 0;
  double positive = 0;
  for (uint32_t part = 0; part < 2 * rig->format->key.layers; part++) {
    for (uint32_t re = 0; re < rig->format->res; re++) {
      const float value = (part % 2 ? sl_grid_im : sl_grid_re)(&rig->signal.symbols, part / 2)[re];
      histogram[(int)fabsf(value) / 2] += 1 / values;
      energy += 2 * value * value / values;
      positive += (value > 0) / values;
    }
  }
  for (uint32_t level = 0; level < expected.amplitudes; level++)
    CHECK_NEAR(histogram[level], expected.probability[level], number == 1 ? 0.001 : 0.008);
  CHECK_NEAR(energy / constellation.energy, 1, number == 1 ? 1e-6 : 0.015);
  CHECK_NEAR(positive, 0.5, 0.008);
}

TEST(amplitudes_are_shaped_at_first_and_uniform_in_incremental_retransmissions) {
  const uint32_t rows[] = {4, 10, 17, 27};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(rows); i++) {
    Rig rig;
    rig_open(&rig, sl_mcs_table_builtin("ps")->rows[rows[i / 2]], i % 2, 48, 4);
    check_symbols(&rig, 1);
    check_symbols(&rig, 2);
    rig_close(&rig);
  }
}

/* Rows that cannot fit are few: the lowest have no room for a CRC on each layer, the highest none for parity. */
TEST(every_row_delivers_its_payload_at_100_db) {
  const uint32_t widths[] = {1, 6, 48, 273};
  for (const char *const *name = sl_mcs_table_names; *name; name++) {
    const SlMcsTable *table = sl_mcs_table_builtin(*name);
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(widths); i++) {
      const uint32_t prbs = widths[i / 2];
      uint32_t refused = 0;
      for (uint32_t row = 0; row < table->count; row++) {
        Rig rig;
        if (!rig_try(&rig, table->rows[row], i % 2, prbs, prbs == 273 ? 1 + row % 2 : 1 + row % 4)) {
          refused++;
          continue;
        }
        if (!CHECK(rig_send(&rig, 1, false, 100).intact))
          printf("(%s row %u, %u PRBs) ", *name, row, prbs);
        rig_close(&rig);
      }
      CHECK_BETWEEN(refused, 0, prbs == 1 ? 6 : 0);
    }
  }
}

TEST(chase_combining_counts_the_prior_once) {
  Rig rig;
  const SlMcs mcs = {.qm = 6, .code_rate = 0.9258, .nu = 0.1};
  rig_open(&rig, mcs, SL_MAPPING_LC, 4, 1);
  const SlCodeblockSize *size = rig.format->groups[0]->sizes;
  /* TS 38.211 5.1.5: in 64-QAM, b2 and b3 are 0 for amplitudes 1 and 3, and b4 and b5 for 3 and 5. */
  const SlDistribution distribution = sl_maxwell(6, 0.1);
  const double *p = distribution.probability;
  const double priors[] = {log((p[0] + p[1]) / (p[2] + p[3])), log((p[1] + p[2]) / (p[0] + p[3]))};
  for (uint32_t number = 1; number <= 4; number++) {
    CHECK(!rig_send(&rig, number, false, -100).ack);
    for (uint32_t plane = 0; plane < 4; plane++)
      CHECK_NEAR(rig.buffer.codewords->soft.llrs[size->plain_bits + plane * size->symbols + 9] / (double)SL_LLR_ONE,
                 priors[plane / 2], 0.02);
  }
  rig_close(&rig);
}

/* The row needs about 12.6 dB. Two copies are worth 3 dB, and new parity about as much. */
TEST(two_transmissions_together_decode_where_one_fails) {
  for (int i = 0; i < 4; i++) {
    Rig rig;
    rig_open(&rig, sl_mcs_table_builtin("ps")->rows[14], i % 2, 12, 2);
    const SlReception first = rig_send(&rig, 1, i / 2, 10.6);
    CHECK(!first.ack && first.codeblock_errors == rig.format->codeblocks);
    CHECK(rig_send(&rig, 2, i / 2, 10.6).intact);
    rig_close(&rig);
  }
}
