#include "channel/pathloss.h"

#include <math.h>

/* Loss in dB: constant + distance log10(d / 1 m) + frequency log10(f / 1 GHz). */
typedef struct {
  double constant, distance, frequency;
  double shadowing_db;
} Law;

typedef struct {
  double height_m, least_distance_m, los_decay_m;
  Law los, nlos;
} Scenario;

static const Scenario scenarios[] = {
    [SL_LAYOUT_UMA] = {25, 35, 63, .los = {28, 22, 20, 4}, .nlos = {13.54, 39.08, 20, 6}},
    [SL_LAYOUT_UMI] = {10, 10, 36, .los = {32.4, 21, 20, 4}, .nlos = {22.4, 35.3, 21.3, 7.82}},
};

static const double user_height_m = 1.5;

static double apply(const Law *law, double direct_m, double frequency_ghz) {
  return law->constant + law->distance * log10(direct_m) + law->frequency * log10(frequency_ghz);
}

double sl_least_distance_m(SlLayout layout) {
  return scenarios[layout].least_distance_m;
}

double sl_los_probability(SlLayout layout, double distance_m) {
  const double near = 18 / fmax(distance_m, 18);
  return near + (1 - near) * exp(-distance_m / scenarios[layout].los_decay_m);
}

double sl_path_loss_db(SlLayout layout, bool line_of_sight, double distance_m, double frequency_ghz) {
  const Scenario *scenario = &scenarios[layout];
  const double environment_m = 1;
  const double rise_m = scenario->height_m - user_height_m;
  const double direct_m = hypot(distance_m, rise_m);
  const double breakpoint_m =
      4 * (scenario->height_m - environment_m) * (user_height_m - environment_m) * frequency_ghz / 0.3;
  double los_db = apply(&scenario->los, direct_m, frequency_ghz);
  /* Past the breakpoint the standard's second formula carries on from the first at 40 dB a decade. */
  if (distance_m > breakpoint_m)
    los_db += (40 - scenario->los.distance) * log10(direct_m / hypot(breakpoint_m, rise_m));
  return line_of_sight ? los_db : fmax(los_db, apply(&scenario->nlos, direct_m, frequency_ghz));
}

double sl_shadowing_db(SlLayout layout, bool line_of_sight) {
  return line_of_sight ? scenarios[layout].los.shadowing_db : scenarios[layout].nlos.shadowing_db;
}

double sl_depression_deg(SlLayout layout, double distance_m) {
  return atan2(scenarios[layout].height_m - user_height_m, distance_m) * 180 / M_PI;
}

double sl_sector_gain_dbi(double azimuth_deg, double elevation_deg) {
  const double beamwidth_deg = 65;
  return 8 - fmin(30, 12 * pow(hypot(remainder(azimuth_deg, 360), elevation_deg) / beamwidth_deg, 2));
}
