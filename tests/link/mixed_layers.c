/* Transport blocks with an MCS of its own on each layer. */
#include "algebra/products.h"
#include "detection/receiver.h"
#include "link/format_cache.h"
#include "link/modem.h"
#include "support/test.h"

enum { LAYERS = 3, PRBS = 16 };

typedef struct {
  SlFormatCache *cache;
  SlFormat format;
  SlModem *modem;
  SlLinkSettings link;
  SlTransportBlock block;
  SlSoftBuffer buffer;
  SlSignal signal;
} Rig;

static void rig_open(Rig *rig, const uint32_t *rows, const SlReceiver *receiver) {
  *rig = (Rig){.cache = sl_format_cache_new(),
               .modem = sl_modem_new(),
               .link = {.receiver = receiver, .decoder = {SL_DECODER_INT8, 25}}};
  const SlFormat *formats[LAYERS];
  for (uint32_t layer = 0; layer < LAYERS; layer++) {
    const SlMcs mcs = sl_mcs_table_builtin("ps")->rows[rows[layer]];
    formats[layer] =
        sl_format_cache_get(rig->cache, &(SlFormatKey){mcs, SL_MAPPING_LC, {sl_matcher_kinds[0], 0}, PRBS, 12, LAYERS});
  }
  rig->format = sl_format_mix(formats);
  sl_modem_load(rig->modem, &rig->format, test_random(1), &rig->block);
}

static void rig_close(Rig *rig) {
  sl_signal_clear(&rig->signal);
  sl_transport_block_clear(&rig->block);
  sl_soft_buffer_clear(&rig->buffer);
  sl_modem_free(rig->modem);
  sl_format_cache_free(rig->cache);
}

/* The channel is upper triangular, so that a layer has its SNR once the later ones are cancelled. They reach it with
 * `leak` times their own amplitude. Each SNR is this far from the Shannon limit of the layer's MCS. */
static SlReception rig_send(Rig *rig, SlVersion version, const double *above_limit_db, double leak) {
  sl_modem_transmit(rig->modem, &rig->block, &version, &rig->signal);
  SlSlotMatrices unit = {.segments = 1};
  sl_matrices_shape(unit.segment, LAYERS, LAYERS, PRBS * SL_PRB_SUBCARRIERS);
  for (uint32_t col = 0; col < LAYERS; col++) {
    const double limit = exp2(sl_mcs_spectral_efficiency(&rig->format.groups[col]->mcs)) - 1;
    const double gain = sqrt(limit * sl_from_db(above_limit_db[col]));
    for (uint32_t i = 0; i < unit.segment->count * (col + 1); i++)
      sl_matrices_set(unit.segment, i / (col + 1), i % (col + 1), col, i % (col + 1) == col ? gain : leak * gain);
  }
  SlSlotMatrices g = {0};
  SlGrid y = {0};
  sl_version_scale_channel(&version, &rig->format, &unit, &g);
  sl_grid_transform(&g, &rig->signal.symbols, &y);
  SlRandom noise = test_random(version.number);
  for (uint32_t antenna = 0; antenna < LAYERS; antenna++)
    sl_random_add_noise(&noise, 1, sl_grid_re(&y, antenna), sl_grid_im(&y, antenna), sl_grid_res(&y));
  const SlArrival arrival = {&rig->link, &rig->format, &version, &g, &y, &rig->signal};
  const SlReception reception = sl_modem_receive(rig->modem, &arrival, &rig->buffer);
  sl_grid_clear(&y);
  sl_slot_matrices_clear(&g);
  sl_slot_matrices_clear(&unit);
  return reception;
}

static const uint32_t mixes[][LAYERS] = {{26, 1, 12}, {2, 27, 18}, {10, 10, 22}};

TEST(each_layer_of_a_mix_decodes_near_its_own_limit_and_fails_below_it) {
  for (size_t i = 0; i < G_N_ELEMENTS(mixes); i++) {
    Rig rig;
    rig_open(&rig, mixes[i], &sl_receiver_cb_sic);
    CHECK(rig_send(&rig, sl_block_version(1, false), (double[]){2.5, 2.5, 2.5}, 0.7).intact);
    for (uint32_t weak = 0; weak < LAYERS; weak++) {
      double above_limit_db[] = {2.5, 2.5, 2.5};
      above_limit_db[weak] = -0.3;
      CHECK_EQUAL(rig_send(&rig, sl_block_version(1, false), above_limit_db, 0).codeblock_errors,
                  rig.format.groups[weak]->spans);
    }
    rig_close(&rig);
  }
}

TEST(a_mix_that_fails_once_decodes_after_either_kind_of_retransmission) {
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(mixes); i++) {
    Rig rig;
    rig_open(&rig, mixes[i / 2], &sl_receiver_cb_sic);
    const double above_limit_db[] = {-0.3, -0.3, -0.3};
    CHECK(!rig_send(&rig, sl_block_version(1, i % 2), above_limit_db, 0.1).ack);
    CHECK(rig_send(&rig, sl_block_version(2, i % 2), above_limit_db, 0.1).intact);
    rig_close(&rig);
  }
}

/* LLRs that are true probabilities have an entropy equal to their loss against the bits sent. */
TEST(the_llrs_of_a_mix_are_as_confident_as_they_are_right) {
  const SlReceiver *const receivers[] = {&sl_receiver_genie_sic, &sl_receiver_linear};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(mixes); i++) {
    Rig rig;
    rig_open(&rig, mixes[i / 2], receivers[i % 2]);
    const SlReception reception = rig_send(&rig, sl_block_version(1, false), (double[]){-1, -1, -1}, 0.7);
    CHECK_NEAR(reception.gmi_bits / reception.empirical_bits, 1, 0.015);
    rig_close(&rig);
  }
}
