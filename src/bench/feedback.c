#include "base/random.h"
#include "bench/bench.h"
#include "ue/pmi_search.h"

enum { TONES = 48, RX = 4, SUBBAND_TONES = 4 };

typedef struct {
  SlFeedbackSettings panel;
  SlPmiSearch *search;
  SlMatrices h;
  uint8_t subbands[TONES];
} Context;

static void search_every_rank(void *data) {
  Context *context = data;
  sl_pmi_search_start(context->search, &(SlPmiProblem){.h = &context->h, .snr = 100, .subbands = context->subbands});
  for (uint32_t rank = 1; rank <= RX; rank++) {
    const SlCodebook codebook = sl_feedback_codebook(&context->panel, rank);
    SlSubbandPmi pmi;
    sl_pmi_search(context->search, &codebook, &pmi);
  }
}

static void time_panel(SlBench *bench, const char *name, uint32_t n1, uint32_t n2) {
  Context context = {.panel = {.n1 = n1, .n2 = n2}, .search = sl_pmi_search_new()};
  SlRandom random = sl_random_stream((SlRandomKey){0}, SL_RANDOM_FADING, 0);
  sl_matrices_shape(&context.h, RX, 2 * n1 * n2, TONES);
  for (uint32_t row = 0; row < RX; row++)
    for (uint32_t port = 0; port < context.h.cols; port++)
      sl_random_add_noise(&random, 1, sl_matrices_re(&context.h, row, port), sl_matrices_im(&context.h, row, port),
                          TONES);
  for (uint32_t tone = 0; tone < TONES; tone++)
    context.subbands[tone] = (uint8_t)(tone / SUBBAND_TONES);
  sl_bench_time(bench, name, search_every_rank, &context, 1);
  sl_matrices_clear(&context.h);
  sl_pmi_search_free(context.search);
}

void sl_bench_feedback(SlBench *bench) {
  time_panel(bench, "pmi_search_4_ports", 2, 1);
  time_panel(bench, "pmi_search_32_ports", 4, 4);
}
