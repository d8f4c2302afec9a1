/* One codeblock on its way from the encoder to a decoder. */
#ifndef SL_TESTS_CODING_TRIAL_H
#define SL_TESTS_CODING_TRIAL_H

#include "base/random.h"
#include "coding/decoder.h"

typedef struct {
  SlLdpcCode code;
  uint8_t *sent, *decoded;
  SlSoftBits soft;
  SlDecoderJob job;
} Trial;

uint32_t random_between(SlRandom *random, uint32_t least, uint32_t most);

/* Either graph, with any K' up to `most_bits`; half of the codes withhold fewer bits than NR does. */
SlLdpcCode random_code(SlRandom *random, uint32_t most_bits);

/* Random systematic bits, of which nothing has been received. */
Trial *trial_new(SlLdpcCode code, SlRandom *random);
void trial_free(Trial *trial);

/* Adds a transmission in QPSK over white Gaussian noise. */
void trial_receive(Trial *trial, uint32_t rv, size_t count, double es_n0_db, SlRandom *random);

/* Whether the decoder gives back what was sent, and does not call it erased. */
bool trial_decodes(Trial *trial, SlDecoder *decoder, SlDecoderKind kind);

#endif
