/* How many processors this process may use, which under a batch system or in a container is not all that there are. */
#ifndef SL_CAMPAIGN_PROCESSORS_H
#define SL_CAMPAIGN_PROCESSORS_H

#include <stdint.h>

uint32_t sl_processors(void);

#endif
