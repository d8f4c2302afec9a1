/* The codebook command: NR's Type I precoders, for comparison with other implementations. */
#include "precoding/codebook.h"

#include <stdio.h>

#include "base/limits.h"
#include "cli/command.h"

static void print_precoder(const SlCodebook *codebook, SlPmi pmi) {
  const uint32_t ports = sl_codebook_ports(codebook);
  printf("%u,%u,%u,%u,%u,%u,%u,%u", ports, codebook->n1, codebook->n2, codebook->rank, pmi.i11, pmi.i12, pmi.i13,
         pmi.i2);
  for (uint32_t layer = 0; layer < codebook->rank; layer++) {
    const SlCodebookColumn column = sl_codebook_column(codebook, pmi, layer);
    putchar(layer == 0 ? ',' : '|');
    for (uint32_t port = 0; port < ports; port++)
      printf("%s%u", port == 0 ? "" : " ", sl_codebook_phase(codebook, column, port));
  }
  putchar('\n');
}

static bool print_codebook(const SlCommand *command, char ***arguments, GError **error) {
  g_autofree char *n1_text = NULL, *n2_text = NULL, *rank_text = NULL;
  const GOptionEntry options[] = {
      {"n1", 0, 0, G_OPTION_ARG_FILENAME, &n1_text, "Antenna positions along the panel's longer side", "N"},
      {"n2", 0, 0, G_OPTION_ARG_FILENAME, &n2_text, "Positions along the other; there are 2 x n1 x n2 ports", "N"},
      {"rank", 0, 0, G_OPTION_ARG_FILENAME, &rank_text, "Layers, 1 to 8", "N"},
      {0}};
  uint32_t n1 = 0, n2 = 0, rank = 0;
  SlCodebook codebook;
  if (!sl_command_parse(command, options, arguments, error) ||
      !sl_option_integer("n1", n1_text, 1, SL_CODEBOOK_MAX_SIDE, &n1, error) ||
      !sl_option_integer("n2", n2_text, 1, SL_CODEBOOK_MAX_SIDE, &n2, error) ||
      !sl_option_integer("rank", rank_text, 1, SL_MAX_LAYERS, &rank, error) ||
      !sl_codebook_init(&codebook, n1, n2, rank, error))
    return false;
  puts("ports,n1,n2,rank,i11,i12,i13,i2,phases");
  for (uint32_t number = 0; number < sl_codebook_size(&codebook); number++)
    print_precoder(&codebook, sl_codebook_pmi(&codebook, number));
  return true;
}

const SlCommand sl_command_codebook = {
    "codebook",
    "",
    0,
    0,
    "Print the Type I single-panel codebook of TS 38.214 5.2.2.2.1, as CSV.\n"
    "A row is a precoder. Its phases are in 192nds of a turn, with | between layers. Every option is required.",
    print_codebook};
