/* Sizes that fixed arrays are built for. */
#ifndef SL_BASE_LIMITS_H
#define SL_BASE_LIMITS_H

enum {
  SL_MAX_LAYERS = 8,
  SL_MAX_RX = 8,
  SL_MAX_TX = 64,
  SL_MAX_PRBS = 273,
  SL_MAX_QM = 10,
  SL_MAX_TRANSMISSIONS = 8, /* of one block */
  SL_PRB_SUBCARRIERS = 12,
  SL_SLOT_SYMBOLS = 14,
  SL_MAX_LANES = 16, /* floats in the widest vector */
};

#endif
