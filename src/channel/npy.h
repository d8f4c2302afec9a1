/* The header of a NumPy .npy file, versions 1 to 3. */
#ifndef SL_CHANNEL_NPY_H
#define SL_CHANNEL_NPY_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { SL_NPY_MAX_DIMENSIONS = 64 };

typedef struct {
  char type[16]; /* as in "<c8"; empty for an array of records */
  bool fortran_order;
  uint32_t dimensions;
  uint64_t shape[SL_NPY_MAX_DIMENSIONS];
  size_t data_offset;
} SlNpyHeader;

/* The error's text does not name the file. */
bool sl_npy_read_header(const char *contents, size_t size, SlNpyHeader *header, GError **error);

/* NumPy's name for the type, as in "float64", to be freed. */
char *sl_npy_type_name(const SlNpyHeader *header);

#endif
