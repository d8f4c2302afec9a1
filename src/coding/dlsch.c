#include "coding/dlsch.h"

#include <string.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/model.h"

enum { SMALL_SIZES = 93, LARGEST_SMALL_SIZE = 3824 };

static gpointer read_small_sizes(gpointer data) {
  uint32_t *sizes = data;
  SlModel *model = sl_model_open("tbs_small.csv");
  for (size_t i = 0; i < SMALL_SIZES; i++)
    sizes[i] = (uint32_t)sl_model_number(model, i, "tbs");
  sl_model_free(model);
  return sizes;
}

static uint32_t divide_up(uint32_t value, uint32_t divisor) {
  return (value + divisor - 1) / divisor;
}

static uint32_t small_tbs(double info_bits) {
  static uint32_t sizes[SMALL_SIZES];
  static GOnce once = G_ONCE_INIT;
  const uint32_t whole_bits = (uint32_t)info_bits;
  const uint32_t step = 1U << (ilogb(MAX(whole_bits, 512)) - 6);
  const uint32_t *size = g_once(&once, read_small_sizes, sizes);
  while (*size < whole_bits / step * step)
    size++;
  return *size;
}

static uint32_t large_tbs(double info_bits, double code_rate) {
  const uint32_t whole_bits = (uint32_t)info_bits - 24;
  const uint32_t step = 1U << (ilogb(whole_bits) - 5);
  const uint32_t block_bits = MAX(3840, (whole_bits + step / 2) / step * step) + 24;
  uint32_t codeblocks = 1;
  if (code_rate <= 0.25)
    codeblocks = divide_up(block_bits, 3816);
  else if (block_bits > 8448)
    codeblocks = divide_up(block_bits, 8424);
  return 8 * codeblocks * divide_up(block_bits, 8 * codeblocks) - 24;
}

uint32_t sl_dlsch_tbs(const SlTbsParameters *grant) {
  const uint32_t all_res = SL_PRB_SUBCARRIERS * grant->symbols;
  g_assert(all_res > grant->dmrs_res + grant->overhead_res);
  const uint32_t res = MIN(156, all_res - grant->dmrs_res - grant->overhead_res) * grant->prbs;
  const double info_bits = (double)res * grant->qm * grant->layers * grant->code_rate;
  return info_bits <= LARGEST_SMALL_SIZE ? small_tbs(info_bits) : large_tbs(info_bits, grant->code_rate);
}

bool sl_dlsch_segment(uint32_t payload_bits, double code_rate, SlSegmentation *segmentation) {
  const SlBaseGraph graph = sl_ldpc_base_graph(payload_bits, code_rate);
  const SlCrc block_crc = sl_crc_for_payload(payload_bits);
  const uint32_t block_bits = payload_bits + sl_crc_bits(block_crc);
  const SlCrc codeblock_crc = block_bits > sl_ldpc_max_bits(graph) ? SL_CRC_24B : SL_CRC_NONE;
  const uint32_t codeblocks = divide_up(block_bits, sl_ldpc_max_bits(graph) - sl_crc_bits(codeblock_crc));
  const uint32_t systematic_bits = divide_up(block_bits, codeblocks) + sl_crc_bits(codeblock_crc);
  *segmentation =
      (SlSegmentation){block_crc, codeblock_crc, codeblocks, sl_ldpc_code(graph, systematic_bits, block_bits)};
  return block_bits % codeblocks == 0;
}

static bool G_GNUC_PRINTF(2, 3) refuse(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(SL_ERROR, SL_ERROR_INPUT, format, arguments));
  va_end(arguments);
  return false;
}

static bool check_transmission(const SlDlschTransmission *transmission, GError **error) {
  const uint32_t qm = transmission->qm;
  if (!(transmission->code_rate > 0 && transmission->code_rate < 1))
    return refuse(error, "the code rate must be above 0 and below 1");
  if (qm < 2 || qm > SL_MAX_QM || qm % 2 != 0)
    return refuse(error, "Qm must be 2, 4, 6, 8 or 10, not %u", qm);
  if (transmission->layers < 1 || transmission->layers > SL_MAX_LAYERS)
    return refuse(error, "there must be 1 to %d layers, not %u", SL_MAX_LAYERS, transmission->layers);
  if (transmission->rv > 3)
    return refuse(error, "the redundancy version must be 0 to 3, not %u", transmission->rv);
  if (transmission->coded_bits % (transmission->layers * qm) != 0)
    return refuse(error, "G = %u coded bits is not a multiple of layers * Qm = %u", transmission->coded_bits,
                  transmission->layers * qm);
  return true;
}

static bool plan(uint32_t payload_bits, const SlDlschTransmission *transmission, SlSegmentation *segmentation,
                 GError **error) {
  if (!check_transmission(transmission, error))
    return false;
  if (payload_bits == 0 || payload_bits > INT32_MAX)
    return refuse(error, "the payload must have 1 to %d bits, not %u", INT32_MAX, payload_bits);
  if (!sl_dlsch_segment(payload_bits, transmission->code_rate, segmentation))
    return refuse(error, "a payload of %u bits and its %u CRC bits do not divide evenly into %u codeblocks",
                  payload_bits, sl_crc_bits(segmentation->block_crc), segmentation->codeblocks);
  const uint32_t least_bits = segmentation->codeblocks * transmission->layers * transmission->qm;
  if (transmission->coded_bits < least_bits)
    return refuse(error, "G = %u coded bits leaves a codeblock empty: at least %u are needed", transmission->coded_bits,
                  least_bits);
  return true;
}

/* TS 38.212 5.4.2.2. */
static void interleave(const uint8_t *selected, size_t qm, size_t symbols, uint8_t *coded) {
  for (size_t bit = 0; bit < qm; bit++)
    for (size_t symbol = 0; symbol < symbols; symbol++)
      coded[symbol * qm + bit] = selected[bit * symbols + symbol];
}

bool sl_dlsch_encode(const uint8_t *payload, uint32_t payload_bits, const SlDlschTransmission *transmission,
                     uint8_t *coded, GError **error) {
  SlSegmentation segmentation = {0};
  if (!plan(payload_bits, transmission, &segmentation, error))
    return false;
  const size_t qm = transmission->qm;
  const uint32_t res = transmission->coded_bits / (transmission->layers * transmission->qm);
  const size_t data_bits = segmentation.code.systematic_bits - sl_crc_bits(segmentation.codeblock_crc);
  uint8_t *block = g_malloc(data_bits * segmentation.codeblocks);
  uint8_t *systematic = g_malloc(segmentation.code.systematic_bits);
  uint8_t *selected = g_malloc(transmission->coded_bits);
  memcpy(block, payload, payload_bits);
  sl_crc_attach(segmentation.block_crc, block, payload_bits);
  for (uint32_t index = 0; index < segmentation.codeblocks; index++) {
    const size_t symbols = (size_t)sl_dlsch_codeblock_res(res, segmentation.codeblocks, index) * transmission->layers;
    memcpy(systematic, block + index * data_bits, data_bits);
    sl_crc_attach(segmentation.codeblock_crc, systematic, data_bits);
    sl_ldpc_encode(&segmentation.code, systematic, transmission->rv, selected, symbols * qm);
    interleave(selected, qm, symbols, coded);
    coded += symbols * qm;
  }
  g_free(block);
  g_free(systematic);
  g_free(selected);
  return true;
}
