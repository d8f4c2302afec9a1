/* Numbers as people write them, whatever the locale. */
#ifndef SL_INPUT_NUMBER_H
#define SL_INPUT_NUMBER_H

#include "input/node.h"

/* The numbers that a key or a column allows. A real without a unit may be written as 3/4, and one up to 1 as 75%. */
typedef struct {
  double low, high;
  bool whole;
  const uint32_t *among; /* if only some are allowed; ends with 0 */
  const char *unit;      /* which may follow the number */
  const char *word;      /* such as "adaptive", which stands for `word_value` */
  double word_value;
} SlRange;

/* "a whole number from 1 to 8, or adaptive" */
char *sl_range_describe(const SlRange *range);

/* NULL, or why the text is refused, as in "is out of range". */
const char *sl_number_parse(const char *text, const SlRange *range, double *number);

bool sl_number_read(const SlNode *node, const SlRange *range, const char *key, SlFaults *faults, double *number);

/* NAN if the mapping lacks the field, or if it is refused. That is reported, unless `faults` is NULL. */
double sl_number_field(const SlNode *mapping, const char *name, SlRange range, SlFaults *faults);

/* Half a unit of the last digit written: 0.05 for 4.8, and 0 for a fraction such as 3/4. */
double sl_number_rounding(const char *text);

/* The constellation sizes. */
extern const uint32_t sl_qam_sizes[];

/* Bits per symbol from 64, 64QAM, 64-QAM, QAM64 or QPSK. */
bool sl_number_read_qam(const SlNode *node, const char *key, SlFaults *faults, uint32_t *qm);

typedef struct {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
} SlDigits;

/* The fewest digits that read back as the same number. */
SlDigits sl_digits(double number);

#endif
