/* What a kind of matcher provides: a code for one block of amplitudes. matcher.c cuts codeblocks into such blocks.
 *
 * Amplitude 2 level + 1 is held as its level, one per byte. A block's data is a number whose bit i is data[i]. */
#ifndef SL_SHAPING_BLOCK_H
#define SL_SHAPING_BLOCK_H

#include "base/memory.h"
#include "shaping/matcher.h"

/* The first member of each kind's own code. */
typedef struct {
  uint32_t length, input_bits;
  SlDistribution distribution; /* from uniform data */
} SlBlockCode;

typedef struct {
  const SlBlockCode *code;
  uint8_t *data, *levels;
  bool valid; /* out, from dematching: whether any data gives these levels. If not, the data may be left unwritten */
} SlBlock;

struct SlMatcherKind {
  const char *name;
  uint32_t default_length; /* 0 for the whole codeblock */
  SlBlockCode *(*code_new)(uint32_t qm, double nu, uint32_t length, GError **error);
  void (*code_free)(SlBlockCode *code);
  void (*match)(SlBuffer *scratch, SlBlock *blocks, size_t count);
  void (*dematch)(SlBuffer *scratch, SlBlock *blocks, size_t count);
};

#endif
