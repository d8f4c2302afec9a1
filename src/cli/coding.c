/* The commands that expose the NR transmit chain, for comparison with other implementations: tbs and encode. */
#include <errno.h>
#include <stdio.h>

#include "base/error.h"
#include "base/limits.h"
#include "cli/command.h"
#include "coding/dlsch.h"

enum { MAX_OPTIONS = 8, MAX_BITS = 1 << 24, SLOT_RES = SL_PRB_SUBCARRIERS * SL_SLOT_SYMBOLS };

/* A required option with a whole number as its value. */
typedef struct {
  const char *name, *description;
  uint32_t least, most;
  uint32_t *value;
} Count;

typedef struct {
  double code_rate;
  uint32_t qm, layers;
} Scheme;

static bool parse_rate(const char *text, double *code_rate, GError **error) {
  if (!text)
    return sl_refuse(error, "--rate-x1024 is missing");
  char *end = NULL;
  const double rate = g_ascii_strtod(text, &end);
  if (*end != '\0' || !(rate >= 1 && rate < 1024))
    return sl_refuse(error, "--rate-x1024 must be a number from 1 to below 1024, not '%s'", text);
  *code_rate = rate / 1024;
  return true;
}

/* Both commands take the options of a Scheme beside their own. */
static bool parse(const SlCommand *command, char ***arguments, const Count *own, Scheme *scheme, GError **error) {
  Count counts[MAX_OPTIONS] = {{"qm", "Bits per symbol: 2, 4, 6, 8 or 10", 2, SL_MAX_QM, &scheme->qm},
                               {"layers", "Layers of the codeword", 1, SL_MAX_LAYERS, &scheme->layers}};
  size_t count = 2;
  while (own->name)
    counts[count++] = *own++;

  g_autofree char *rate = NULL;
  char *texts[MAX_OPTIONS] = {NULL};
  GOptionEntry options[MAX_OPTIONS + 2] = {
      {"rate-x1024", 0, 0, G_OPTION_ARG_FILENAME, &rate, "Target code rate, times 1024", "R"}};
  for (size_t i = 0; i < count; i++)
    options[i + 1] = (GOptionEntry){counts[i].name, 0, 0, G_OPTION_ARG_FILENAME, &texts[i], counts[i].description, "N"};

  bool valid = sl_command_parse(command, options, arguments, error) && parse_rate(rate, &scheme->code_rate, error);
  for (size_t i = 0; i < count; i++) {
    valid =
        valid && sl_option_integer(counts[i].name, texts[i], counts[i].least, counts[i].most, counts[i].value, error);
    g_free(texts[i]);
  }
  return valid && (scheme->qm % 2 == 0 || sl_refuse(error, "--qm must be 2, 4, 6, 8 or 10, not '%u'", scheme->qm));
}

static bool tbs(const SlCommand *command, char ***arguments, GError **error) {
  SlTbsParameters grant = {0};
  Scheme scheme = {0};
  const Count counts[] = {
      {"prbs", "Resource blocks (PRBs)", 1, 275, &grant.prbs},
      {"symbols", "OFDM symbols", 1, SL_SLOT_SYMBOLS, &grant.symbols},
      {"dmrs", "DM-RS resource elements per PRB", 0, SLOT_RES, &grant.dmrs_res},
      {"overhead", "Other overhead, in resource elements per PRB", 0, SLOT_RES, &grant.overhead_res},
      {0}};
  if (!parse(command, arguments, counts, &scheme, error))
    return false;
  if (grant.dmrs_res + grant.overhead_res >= SL_PRB_SUBCARRIERS * grant.symbols)
    return sl_refuse(error, "--dmrs and --overhead leave none of a PRB's %u resource elements for data",
                     SL_PRB_SUBCARRIERS * grant.symbols);
  grant.code_rate = scheme.code_rate;
  grant.qm = scheme.qm;
  grant.layers = scheme.layers;
  printf("%u\n", sl_dlsch_tbs(&grant));
  return true;
}

static bool read_payload(GByteArray *payload, GError **error) {
  size_t line = 1;
  for (int character = getchar(); character != EOF; character = getchar()) {
    line += character == '\n';
    if (g_ascii_isspace(character))
      continue;
    if (character != '0' && character != '1')
      return sl_refuse(error, "standard input:%zu: the payload may hold only 0, 1 and white space", line);
    if (payload->len == MAX_BITS)
      return sl_refuse(error, "standard input: the payload has more than %d bits", MAX_BITS);
    g_byte_array_append(payload, &(uint8_t){character == '1'}, 1);
  }
  if (ferror(stdin)) {
    g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "cannot read standard input: %s", g_strerror(errno));
    return false;
  }
  return payload->len > 0 || sl_refuse(error, "standard input: the payload is empty; give its bits as 0 and 1");
}

static bool encode(const SlCommand *command, char ***arguments, GError **error) {
  SlDlschTransmission transmission = {0};
  Scheme scheme = {0};
  const Count counts[] = {{"bits", "Coded bits to give (G)", 1, MAX_BITS, &transmission.coded_bits},
                          {"rv", "Redundancy version, 0 to 3", 0, 3, &transmission.rv},
                          {0}};
  g_autoptr(GByteArray) payload = g_byte_array_new();
  if (!parse(command, arguments, counts, &scheme, error) || !read_payload(payload, error))
    return false;
  transmission.code_rate = scheme.code_rate;
  transmission.qm = scheme.qm;
  transmission.layers = scheme.layers;
  g_autofree uint8_t *coded = g_malloc(transmission.coded_bits);
  if (!sl_dlsch_encode(payload->data, payload->len, &transmission, coded, error))
    return false;
  for (uint32_t i = 0; i < transmission.coded_bits; i++)
    putchar('0' + coded[i]);
  putchar('\n');
  return true;
}

const SlCommand sl_command_tbs = {"tbs",
                                  "",
                                  0,
                                  0,
                                  "Print the transport block size of TS 38.214 5.1.3.2.\n"
                                  "Every option is required.",
                                  tbs};

const SlCommand sl_command_encode = {
    "encode",
    "",
    0,
    0,
    "Encode a transport block as in TS 38.212 7.2, before scrambling.\n"
    "Reads the payload and prints the coded bits, as 0 and 1. Every option is required.",
    encode};
