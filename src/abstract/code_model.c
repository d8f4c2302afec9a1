#include "abstract/code_model.h"

#include "abstract/column_noise.h"
#include "abstract/verdicts.h"

/* The search for an anchor goes this far to either side of the waterfall. */
static const double reach_db = 4;
static const double resolution_db = 0.02;

/* A channel's information is flat only between the rise of one layer and that of the next, so it counts as no flatter
 * than this against AWGN. */
static const float least_slope_share = 0.25F;

typedef struct {
  const SlWaterfall *waterfall;
  SlLdpcCode code;
  uint32_t symbols, plain_bits;
} CodeKey;

typedef struct {
  CodeKey key;
  float anchor_sinr; /* of the first alphabet, from which the protograph converges on AWGN; 0 if out of reach */
  uint64_t drop;     /* that the verdicts are from */
  SlVerdicts verdicts;
} Code;

struct SlCodeModel {
  GHashTable *codes;
  uint64_t drop;
};

static guint hash_key(gconstpointer data) {
  const CodeKey *key = data;
  return key->symbols * SL_LDPC_MAX_ZC + key->code.systematic_bits;
}

static gboolean keys_equal(gconstpointer first, gconstpointer second) {
  const CodeKey *a = first;
  const CodeKey *b = second;
  return a->waterfall == b->waterfall && a->symbols == b->symbols && a->plain_bits == b->plain_bits &&
         a->code.graph == b->code.graph && a->code.zc == b->code.zc &&
         a->code.systematic_bits == b->code.systematic_bits;
}

SlCodeModel *sl_code_model_new(void) {
  SlCodeModel *model = g_new0(SlCodeModel, 1);
  model->codes = g_hash_table_new_full(hash_key, keys_equal, NULL, g_free);
  return model;
}

void sl_code_model_free(SlCodeModel *model) {
  g_hash_table_unref(model->codes);
  g_free(model);
}

void sl_code_model_restart(SlCodeModel *model) {
  model->drop++;
}

static const SlAlphabet *alphabet_of(const SlReceivedCodeblock *codeblock, uint32_t version) {
  return version == 0 ? codeblock->waterfall->first : codeblock->waterfall->uniform;
}

static bool converges(const SlReceivedCodeblock *codeblock, const SlFlatChannel *channel) {
  SlColumnNoise noise;
  sl_column_noise_start(&noise, channel->layers);
  for (uint32_t i = 0; i < channel->versions; i++) {
    SlBitDoubts doubts[SL_MAX_LAYERS];
    for (uint32_t layer = 0; layer < channel->layers; layer++)
      doubts[layer] = sl_alphabet_doubts(alphabet_of(codeblock, i), channel->sinrs[i * channel->layers + layer]);
    const SlVersion version = sl_block_version(i + 1, true);
    sl_column_noise_add(&noise, codeblock->group, codeblock->size, &version, doubts);
  }
  return sl_protograph_converges(&codeblock->size->code, &noise, codeblock->waterfall->key.decoder.max_iterations);
}

static float search_anchor(const SlReceivedCodeblock *codeblock) {
  const double median_db = sl_waterfall_threshold(codeblock->waterfall, codeblock->size).median_db;
  double low_db = median_db - reach_db;
  double high_db = median_db + reach_db;
  while (high_db - low_db > resolution_db) {
    const double middle_db = (low_db + high_db) / 2;
    const SlFlatChannel awgn = {1, 1, {(float)sl_from_db(middle_db)}};
    *(converges(codeblock, &awgn) ? &high_db : &low_db) = middle_db;
  }
  const double found_db = (low_db + high_db) / 2;
  return fabs(found_db - median_db) < reach_db - resolution_db ? (float)sl_from_db(found_db) : 0;
}

static Code *find_code(SlCodeModel *model, const SlReceivedCodeblock *codeblock) {
  const SlCodeblockSize *size = codeblock->size;
  const CodeKey key = {codeblock->waterfall, size->code, size->symbols, size->plain_bits};
  Code *code = g_hash_table_lookup(model->codes, &key);
  if (!code) {
    code = g_new0(Code, 1);
    code->key = key;
    code->anchor_sinr = search_anchor(codeblock);
    g_hash_table_insert(model->codes, &code->key, code);
  }
  if (code->drop != model->drop)
    code->verdicts.count = 0;
  code->drop = model->drop;
  return code;
}

/* A shaped codeblock withholds only plain bits. The CRC takes the place of some, and so of as much parity. */
SlThreshold sl_code_model_threshold(SlCodeModel *model, const SlWaterfall *waterfall, const SlLayerGroup *group,
                                    const SlCodeblockSize *size) {
  SlThreshold threshold = sl_waterfall_threshold(waterfall, size);
  SlCodeblockSize measured = *size;
  measured.plain_bits += sl_crc_bits(group->codeblock_crc);
  measured.code.withheld_bits = MIN(2 * size->code.zc, measured.plain_bits);
  if (!sl_mcs_is_shaped(&group->mcs) || measured.code.withheld_bits == size->code.withheld_bits)
    return threshold;
  SlReceivedCodeblock codeblock = {.waterfall = waterfall, .group = group, .size = size};
  const float sinr = find_code(model, &codeblock)->anchor_sinr;
  codeblock.size = &measured;
  const float measured_sinr = find_code(model, &codeblock)->anchor_sinr;
  if (sinr > 0 && measured_sinr > 0)
    threshold.median_db += sl_to_db(sinr / measured_sinr);
  return threshold;
}

/* Fills in the channel. Returns how many times more a decibel brings on AWGN with the same information: more than once
 * where some layers are saturated and others drowned. */
static float flatten(const SlReceivedCodeblock *codeblock, SlFlatChannel *channel) {
  channel->versions = codeblock->versions;
  channel->layers = codeblock->group->layers;
  float slope = 0;
  float even_slope = 0;
  for (uint32_t i = 0; i < channel->versions; i++) {
    float bits = 0;
    for (uint32_t layer = 0; layer < channel->layers; layer++) {
      const SlTangent tangent = sl_alphabet_tangent(alphabet_of(codeblock, i), codeblock->bits[i][layer]);
      channel->sinrs[i * channel->layers + layer] = tangent.sinr;
      slope += tangent.slope / (float)channel->layers;
      bits += codeblock->bits[i][layer] / (float)channel->layers;
    }
    even_slope += sl_alphabet_tangent(alphabet_of(codeblock, i), bits).slope;
  }
  return even_slope > 0 ? even_slope / MAX(slope, least_slope_share * even_slope) : 1;
}

/* The decibels between a real codeblock and the protograph grow with the flatness in so far as they are due to the
 * finite graph, and with its root in so far as they are due to the noise. The geometric mean stands for both. */
void sl_code_model_decide(SlCodeModel *model, const SlReceivedCodeblock *codeblock, bool *passed) {
  Code *code = find_code(model, codeblock);
  if (code->anchor_sinr == 0)
    return;
  SlFlatChannel channel;
  const float flatness = flatten(codeblock, &channel);
  const float scale = powf(code->anchor_sinr / codeblock->needed_sinr, sqrtf(flatness * sqrtf(flatness)));
  for (uint32_t i = 0; i < channel.versions * channel.layers; i++)
    channel.sinrs[i] *= scale;
  if (sl_verdicts_recall(&code->verdicts, &channel, passed))
    return;
  *passed = converges(codeblock, &channel);
  sl_verdicts_keep(&code->verdicts, &channel, *passed);
}
