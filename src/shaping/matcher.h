/* Distribution matchers: data bits to the shaped amplitudes of one codeblock, and back. */
#ifndef SL_SHAPING_MATCHER_H
#define SL_SHAPING_MATCHER_H

#include <glib.h>
#include <stdbool.h>

#include "shaping/maxwell.h"

/* A row of sl_matcher_kinds, which ends with NULL. Its first member is its name, a const char *. */
typedef struct SlMatcherKind SlMatcherKind;
extern const SlMatcherKind *const sl_matcher_kinds[];

typedef struct {
  const SlMatcherKind *kind;
  uint32_t block_length; /* amplitudes matched together; 0 for the kind's default, the whole codeblock for ccdm */
} SlMatcherSettings;

/* Immutable once made. */
typedef struct SlMatcher SlMatcher;

/* For codeblocks of `symbols` QAM symbols, and so twice as many amplitudes. NULL if the settings cannot be met. */
SlMatcher *sl_matcher_new(const SlMatcherSettings *settings, uint32_t qm, double nu, uint32_t symbols, GError **error);
void sl_matcher_free(SlMatcher *matcher);

/* Data bits carried by one codeblock. */
size_t sl_matcher_input_bits(const SlMatcher *matcher);

/* Of the amplitudes that it really produces from uniform data. */
const SlDistribution *sl_matcher_distribution(const SlMatcher *matcher);

/* One codeblock. Bits are held one per byte, and nothing is read or written beyond either run. */
typedef struct {
  const SlMatcher *matcher;
  uint8_t *data;
  uint8_t *labels; /* qm - 2 planes of `symbols` bits; plane p holds bit p + 2 of each symbol's label */
  bool valid;      /* out, from dematching: false if no data gives these labels, as after a decoding error */
} SlMatcherJob;

/* Working memory for one thread. Cheap to make. */
typedef struct SlMatcherWork SlMatcherWork;

SlMatcherWork *sl_matcher_work_new(void);
void sl_matcher_work_free(SlMatcherWork *work);

/* CCDM jobs run side by side in vector lanes. Their matchers may differ in `symbols` only. */
void sl_matcher_match(SlMatcherWork *work, SlMatcherJob *jobs, size_t count);

/* A block of amplitudes that no data gives yields zeros. */
void sl_matcher_dematch(SlMatcherWork *work, SlMatcherJob *jobs, size_t count);

#endif
