/* The tables of models/, which are compiled into the program. */
#ifndef SL_BASE_MODEL_H
#define SL_BASE_MODEL_H

#include <stddef.h>

typedef struct SlModel SlModel;

/* `path` is relative to models/, as in "ldpc/bg1.csv". NULL if there is no such table. */
SlModel *sl_model_open(const char *path);
void sl_model_free(SlModel *model);

/* Rows are counted from 0, without the header. */
size_t sl_model_rows(const SlModel *model);

/* NULL if the table has no such column. */
const char *sl_model_text(const SlModel *model, size_t row, const char *column);

/* A decimal or a fraction such as 3/4; an empty cell is 0. The column must exist. */
double sl_model_number(const SlModel *model, size_t row, const char *column);

#endif
