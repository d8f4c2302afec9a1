#include "channel/network.h"

#include <complex.h>
#include <glib.h>
#include <math.h>

/* Points of the plane are complex numbers here. Neighbouring sites lie at 30 degrees and every 60 from there, so that
 * each sector points straight at one, as in the calibration of TR 38.901. */
enum { SIDES = 6 };

static double complex turned(double complex point, uint32_t sixths) {
  return point * cexp(2 * G_PI * sixths / SIDES * (double complex)I);
}

/* `along` steps in the direction of sector 0, and `across` at 60 degrees to it. */
static double complex grid_point(const SlDeployment *deployment, double along, double across) {
  return deployment->site_distance_m * cexp(G_PI / 6 * (double complex)I) * (along + turned(across, 1));
}

static double complex site_point(const SlDeployment *deployment, uint32_t site) {
  static const double rings[][2] = {{1, 0}, {1, 1}, {2, 0}};
  g_assert(site < SL_MAX_SITES);
  if (site == 0)
    return 0;
  const double *steps = rings[(site - 1) / SIDES];
  return turned(grid_point(deployment, steps[0], steps[1]), (site - 1) % SIDES);
}

SlPosition sl_site_position(const SlDeployment *deployment, uint32_t site) {
  const double complex point = site_point(deployment, site);
  return (SlPosition){creal(point), cimag(point)};
}

/* From the nearest image of a site. A cluster of r rings repeats after r + 1 steps along and r across. */
static double complex offset_from(const SlDeployment *deployment, uint32_t site, double complex user) {
  const double complex direct = user - site_point(deployment, site);
  const double rings = (deployment->sites > 1) + (deployment->sites > 1 + SIDES);
  const double complex period = grid_point(deployment, rings + 1, rings);
  double complex nearest = direct;
  for (uint32_t side = 0; deployment->wrap_around && side < SIDES; side++) {
    const double complex image = direct - turned(period, side);
    if (cabs(image) < cabs(nearest))
      nearest = image;
  }
  return nearest;
}

/* A hexagon is three rhombi, each spanned by two of its corners. */
static double complex draw_user(const SlDeployment *deployment, SlRandom *random) {
  const double least_m = sl_least_distance_m(deployment->layout);
  g_assert(least_m <= deployment->site_distance_m / 2);
  const double complex corner = grid_point(deployment, 1.0 / 3, 1.0 / 3);
  const uint32_t rhombus = (uint32_t)(sl_random_u64(random) % (3 * (uint64_t)deployment->sites));
  double complex offset = 0;
  while (cabs(offset) < least_m) {
    offset = sl_random_uniform(random) * corner;
    offset += sl_random_uniform(random) * turned(corner, 2);
  }
  return site_point(deployment, rhombus / 3) + turned(offset, 2 * (rhombus % 3));
}

static void draw_site_losses(const SlDeployment *deployment, double complex offset, SlRandom *random,
                             double loss_db[SL_SITE_SECTORS]) {
  const SlLayout layout = deployment->layout;
  const double distance_m = cabs(offset);
  const bool line_of_sight = sl_random_uniform(random) < sl_los_probability(layout, distance_m);
  const double site_db = sl_path_loss_db(layout, line_of_sight, distance_m, deployment->frequency_ghz) +
                         sl_shadowing_db(layout, line_of_sight) * sl_random_normal(random);
  const double elevation_deg = deployment->downtilt_deg - sl_depression_deg(layout, distance_m);
  for (uint32_t sector = 0; sector < SL_SITE_SECTORS; sector++)
    loss_db[sector] = site_db - sl_sector_gain_dbi(carg(offset) * 180 / G_PI - (30 + 120 * sector), elevation_deg);
}

void sl_placement_draw(const SlDeployment *deployment, SlRandom random, SlPlacement *placement) {
  const double complex user = draw_user(deployment, &random);
  *placement = (SlPlacement){.position = {creal(user), cimag(user)}};
  double *loss_db = placement->coupling_loss_db;
  for (uint32_t site = 0; site < deployment->sites; site++)
    draw_site_losses(deployment, offset_from(deployment, site, user), &random, loss_db + site * SL_SITE_SECTORS);
  for (uint32_t cell = 1; cell < deployment->sites * SL_SITE_SECTORS; cell++)
    if (loss_db[cell] < loss_db[placement->cell])
      placement->cell = cell;
}
