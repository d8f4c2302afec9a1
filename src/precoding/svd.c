/* Each layer along one singular vector, so the layers are orthogonal and unequal. */
#include "precoding/precoder.h"

const SlPrecoder sl_precoder_svd = {"svd", sl_precoder_unmixed};
