/* Exhaustive search of a short block code. */
#ifndef SL_TESTS_SHAPING_SEQUENCES_H
#define SL_TESTS_SHAPING_SEQUENCES_H

#include "shaping/block.h"

/* Dematches every sequence of levels. Checks that the valid ones give the inputs 0, 1, 2, ... in lexicographic order,
 * that each input gives its sequence back, and that the code's distribution is theirs. Returns the place of the last
 * valid one among all sequences. */
uint32_t check_every_sequence(const SlMatcherKind *kind, const SlBlockCode *code);

/* Sequence number `place` in lexicographic order. False if there are not that many. */
bool sequence_at(const SlBlockCode *code, uint32_t place, uint8_t *levels);

#endif
