/* Modulation and coding schemes, shaped or not, and tables of them. */
#ifndef SL_LINK_MCS_H
#define SL_LINK_MCS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { SL_MAX_MCS_ROWS = 256 };

typedef struct {
  uint32_t index; /* the row's label in its table */
  uint32_t qm;
  double code_rate;
  double nu; /* 0 when unshaped */
} SlMcs;

static inline bool sl_mcs_is_shaped(const SlMcs *mcs) {
  return mcs->nu > 0;
}

/* The rows may come in any order. */
typedef struct {
  uint32_t count;
  SlMcs rows[SL_MAX_MCS_ROWS];
} SlMcsTable;

/* Ends with NULL. */
extern const char *const sl_mcs_table_names[];

/* One of the tables of models/, to be freed. */
SlMcsTable *sl_mcs_table_of_model(const char *path);

/* NULL if no built-in table has this name. */
const SlMcsTable *sl_mcs_table_builtin(const char *name);

/* NULL if no row has this index. */
const SlMcs *sl_mcs_table_find(const SlMcsTable *table, uint32_t index);

/* Bits per symbol and layer, before matcher loss and CRCs. */
double sl_mcs_spectral_efficiency(const SlMcs *mcs);

/* False, with the reason, if the row cannot work on any allocation. */
bool sl_mcs_check(const SlMcs *mcs, GError **error);

/* Sets nu so that the row has this efficiency: 0 if it is the unshaped one to three decimals. */
bool sl_mcs_shape_to(SlMcs *mcs, double spectral_efficiency, GError **error);

#endif
