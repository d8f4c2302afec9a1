/* Three-sector sites on a hexagonal grid, and the large-scale loss from each cell to a user dropped among them. */
#ifndef SL_CHANNEL_NETWORK_H
#define SL_CHANNEL_NETWORK_H

#include <stdbool.h>

#include "base/random.h"
#include "channel/pathloss.h"

enum { SL_SITE_SECTORS = 3, SL_MAX_SITES = 19, SL_MAX_CELLS = SL_SITE_SECTORS * SL_MAX_SITES };

/* Cell c is sector c % 3 of site c / 3, and points 30 + 120 (c % 3) degrees from the x axis, at a neighbouring
 * site. Site 0 is the centre. */
typedef struct {
  uint32_t sites; /* 1, 7 or 19 */
  SlLayout layout;
  double site_distance_m, frequency_ghz;
  double downtilt_deg; /* below the horizon */
  bool wrap_around;
} SlDeployment;

typedef struct {
  double x_m, y_m;
} SlPosition;

SlPosition sl_site_position(const SlDeployment *deployment, uint32_t site);

typedef struct {
  SlPosition position;
  uint32_t cell;                         /* the one with the least loss */
  double coupling_loss_db[SL_MAX_CELLS]; /* path loss and shadowing, less the sector's gain */
} SlPlacement;

/* Uniform over the sites' hexagons, outside the layout's least distance from a site, which must be at most half the
 * distance between sites. A site's sectors share its line-of-sight state and its shadowing. */
void sl_placement_draw(const SlDeployment *deployment, SlRandom random, SlPlacement *placement);

#endif
