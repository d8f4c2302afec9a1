/* LDPC decoders. Both stop as soon as the parity checks hold. */
#ifndef SL_CODING_DECODER_H
#define SL_CODING_DECODER_H

#include "coding/ldpc.h"

typedef enum {
  SL_DECODER_INT8,        /* layered, in vectors; takes LLRs in steps of 1/6 nat, up to 10 nats */
  SL_DECODER_SUM_PRODUCT, /* floating point: the reference */
} SlDecoderKind;

enum { SL_DECODER_DEFAULT_ITERATIONS = 25 };

typedef struct {
  SlDecoderKind kind;
  uint32_t max_iterations;
} SlDecoderSettings;

typedef struct {
  const SlLdpcCode *code;
  const SlSoftBits *soft;
  uint8_t *systematic; /* out: K' bits */
  bool erased;         /* out: some bit is a pure guess. Guesses of zero would pass the CRC, so it must not be asked */
  uint32_t iterations; /* out */
} SlDecoderJob;

/* Working memory for one thread. Cheap to make. */
typedef struct SlDecoder SlDecoder;

SlDecoder *sl_decoder_new(void);
void sl_decoder_free(SlDecoder *decoder);

/* A job's result does not depend on earlier jobs, or on the instruction set for the int8 decoder. */
void sl_decoder_run(SlDecoder *decoder, const SlDecoderSettings *settings, SlDecoderJob *job);

#endif
