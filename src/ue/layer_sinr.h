/* What a slot's channel offered a user's layers. It is only recorded, and decides nothing. */
#ifndef SL_UE_LAYER_SINR_H
#define SL_UE_LAYER_SINR_H

#include "base/grid.h"
#include "mac/messages.h"

typedef struct {
  double capacity_bits;
  double sinr_db[SL_MAX_LAYERS]; /* of the flat channel with the layer's capacity */
} SlLayerSinrs;

/* `g` is whitened, and for symbols of unit energy. `room` is scratch. */
SlLayerSinrs sl_layer_sinrs(const SlGrant *grant, const SlSlotMatrices *g, bool cancellation, SlMatrices *room);

#endif
