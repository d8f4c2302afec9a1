/* Large-scale loss from a base station to a user outdoors at 1.5 m: TR 38.901's urban macro and micro scenarios. */
#ifndef SL_CHANNEL_PATHLOSS_H
#define SL_CHANNEL_PATHLOSS_H

#include <stdbool.h>

typedef enum { SL_LAYOUT_UMA, SL_LAYOUT_UMI } SlLayout;

/* Every distance here is along the ground. */

/* Table 7.2-1: users come no nearer to a site than this. */
double sl_least_distance_m(SlLayout layout);

/* Table 7.4.2-1. */
double sl_los_probability(SlLayout layout, double distance_m);

/* Table 7.4.1-1. Shadowing is normal in dB, and this is its standard deviation. */
double sl_path_loss_db(SlLayout layout, bool line_of_sight, double distance_m, double frequency_ghz);
double sl_shadowing_db(SlLayout layout, bool line_of_sight);

/* The angle below the horizon at which a site sees a user. */
double sl_depression_deg(SlLayout layout, double distance_m);

/* Table 7.3-1: the gain of a sector's antenna element, by the angles from its boresight. */
double sl_sector_gain_dbi(double azimuth_deg, double elevation_deg);

#endif
