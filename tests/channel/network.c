#include "channel/network.h"

#include <math.h>

#include "base/units.h"
#include "support/test.h"

/* Worked out from the formulas as the standard prints them, on both sides of the breakpoints. */
TEST(path_loss_and_line_of_sight_match_tr_38_901) {
  const struct {
    SlLayout layout;
    double distance_m, frequency_ghz, los_db, nlos_db, probability;
  } cases[] = {
      {SL_LAYOUT_UMA, 35, 3.5, 74.629, 87.921, 0.79297},     {SL_LAYOUT_UMA, 500, 3.5, 98.269, 129.916, 0.03634},
      {SL_LAYOUT_UMA, 1000, 3.5, 109.412, 141.666, 0.01800}, {SL_LAYOUT_UMA, 5000, 0.5, 135.359, 152.075, 0.00360},
      {SL_LAYOUT_UMI, 10, 3.5, 66.761, 73.457, 1.00000},     {SL_LAYOUT_UMI, 100, 28, 103.376, 123.880, 0.23098},
      {SL_LAYOUT_UMI, 300, 2, 97.987, 116.260, 0.06023},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const SlLayout layout = cases[i].layout;
    CHECK_NEAR(sl_path_loss_db(layout, true, cases[i].distance_m, cases[i].frequency_ghz), cases[i].los_db, 1e-3);
    CHECK_NEAR(sl_path_loss_db(layout, false, cases[i].distance_m, cases[i].frequency_ghz), cases[i].nlos_db, 1e-3);
    CHECK_NEAR(sl_los_probability(layout, cases[i].distance_m), cases[i].probability, 1e-5);
  }
}

TEST(the_sector_pattern_is_65_degrees_wide_with_a_floor_30_db_down) {
  const double cases[][3] = {{0, 0, 8},     {32.5, 0, 5},  {0, -32.5, 5}, {-65, 32.5, -7},
                             {327.5, 0, 5}, {180, 0, -22}, {90, 60, -22}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    CHECK_NEAR(sl_sector_gain_dbi(cases[i][0], cases[i][1]), cases[i][2], 1e-9);
  CHECK_NEAR(sl_depression_deg(SL_LAYOUT_UMA, 23.5), 45, 1e-9);
  CHECK_NEAR(sl_depression_deg(SL_LAYOUT_UMI, 8.5 * sqrt(3)), 30, 1e-9);
}

static SlDeployment macro(uint32_t sites, bool wrap_around) {
  return (SlDeployment){sites, SL_LAYOUT_UMA, 500, 3.5, 12, wrap_around};
}

static double distance_m(SlPosition a, SlPosition b) {
  return hypot(a.x_m - b.x_m, a.y_m - b.y_m);
}

TEST(sites_fill_two_rings_of_a_hexagonal_grid) {
  const SlDeployment deployment = macro(19, true);
  uint32_t neighbours = 0;
  for (uint32_t a = 0; a < 19; a++) {
    for (uint32_t b = 0; b < a; b++) {
      const double apart_m = distance_m(sl_site_position(&deployment, a), sl_site_position(&deployment, b));
      CHECK_BETWEEN(apart_m, 499.999, a < 7 ? 1000.001 : 2000.001);
      neighbours += apart_m < 501;
    }
  }
  CHECK_EQUAL(neighbours, 42);
}

TEST(every_sector_points_at_a_neighbouring_site) {
  const SlDeployment deployment = macro(19, true);
  for (uint32_t cell = 0; cell < 21; cell++) {
    const SlPosition from = sl_site_position(&deployment, cell / 3);
    const double bearing = (30 + 120 * (cell % 3)) * G_PI / 180;
    const SlPosition ahead = {from.x_m + 500 * cos(bearing), from.y_m + 500 * sin(bearing)};
    double least_m = HUGE_VAL;
    for (uint32_t site = 0; site < 19; site++)
      least_m = fmin(least_m, distance_m(ahead, sl_site_position(&deployment, site)));
    CHECK_NEAR(least_m, 0, 1e-9);
  }
}

static double sir_db(const SlDeployment *deployment, const SlPlacement *placement) {
  const double *loss_db = placement->coupling_loss_db;
  double interference = 0;
  for (uint32_t cell = 0; cell < deployment->sites * SL_SITE_SECTORS; cell++)
    interference += cell == placement->cell ? 0 : sl_from_db(loss_db[placement->cell] - loss_db[cell]);
  return -sl_to_db(interference);
}

/* A separate NumPy program gives 7.44 dB over 200,000 users, and 7.06 dB if sectors point between sites. */
TEST(the_mean_sir_of_19_sites_is_that_of_the_standard_layout) {
  enum { USERS = 20000 };
  const SlDeployment deployment = macro(19, true);
  double mean_db = 0;
  for (uint32_t user = 0; user < USERS; user++) {
    SlPlacement placement;
    sl_placement_draw(&deployment, test_random(user), &placement);
    mean_db += sir_db(&deployment, &placement) / USERS;
  }
  CHECK_NEAR(mean_db, 7.44, 0.17); /* three standard errors */
}

TEST(users_are_uniform_over_the_hexagons_and_join_the_strongest_cell) {
  enum { USERS = 7000 };
  const SlDeployment deployment = macro(7, false);
  double per_site[7] = {0};
  double inner = 0;
  for (uint32_t user = 0; user < USERS; user++) {
    SlPlacement placement;
    sl_placement_draw(&deployment, test_random(user), &placement);
    uint32_t nearest = 0;
    double least_m = HUGE_VAL;
    for (uint32_t site = 0; site < 7; site++) {
      const double apart_m = distance_m(placement.position, sl_site_position(&deployment, site));
      nearest = apart_m < least_m ? site : nearest;
      least_m = fmin(apart_m, least_m);
    }
    CHECK_BETWEEN(least_m, 35, 500 / sqrt(3));
    per_site[nearest]++;
    inner += least_m < 200;
    for (uint32_t cell = 0; cell < 21; cell++)
      CHECK(placement.coupling_loss_db[placement.cell] <= placement.coupling_loss_db[cell]);
  }
  for (uint32_t site = 0; site < 7; site++)
    CHECK_NEAR(per_site[site], USERS / 7.0, 110);
  CHECK_NEAR(inner / USERS, G_PI * (200 * 200 - 35 * 35) / (500 * 500 * sqrt(3) / 2 - G_PI * 35 * 35), 0.02);
}

/* With the pattern taken out, a site's sectors agree, and what is left is a mix of the two normal laws. */
TEST(a_site_has_one_line_of_sight_state_and_one_shadowing) {
  enum { USERS = 20000 };
  const double shadowing_db[][2] = {[SL_LAYOUT_UMA] = {4, 6}, [SL_LAYOUT_UMI] = {4, 7.82}};
  for (SlLayout layout = SL_LAYOUT_UMA; layout <= SL_LAYOUT_UMI; layout++) {
    const SlDeployment deployment = {1, layout, 200, 3.5, 12, true};
    const double *sigma = shadowing_db[layout];
    double mean = 0;
    double square = 0;
    for (uint32_t user = 0; user < USERS; user++) {
      SlPlacement placement;
      sl_placement_draw(&deployment, test_random(user), &placement);
      const double ground_m = hypot(placement.position.x_m, placement.position.y_m);
      const double azimuth_deg = atan2(placement.position.y_m, placement.position.x_m) * 180 / G_PI;
      double loss_db[SL_SITE_SECTORS];
      for (int sector = 0; sector < SL_SITE_SECTORS; sector++) {
        loss_db[sector] = placement.coupling_loss_db[sector] +
                          sl_sector_gain_dbi(azimuth_deg - 30 - 120 * sector, sl_depression_deg(layout, ground_m) - 12);
        CHECK_NEAR(loss_db[sector], loss_db[0], 1e-9);
      }
      const double p = sl_los_probability(layout, ground_m);
      const double los_db = sl_path_loss_db(layout, true, ground_m, 3.5);
      const double extra_db = sl_path_loss_db(layout, false, ground_m, 3.5) - los_db;
      const double variance = p * pow(sigma[0], 2) + (1 - p) * pow(sigma[1], 2) + p * (1 - p) * pow(extra_db, 2);
      const double score = (loss_db[0] - los_db - (1 - p) * extra_db) / sqrt(variance);
      mean += score / USERS;
      square += score * score / USERS;
    }
    CHECK_NEAR(mean, 0, 0.025);
    CHECK_NEAR(square, 1, 0.035);
  }
}

/* Kolmogorov and Smirnov's statistic, scaled so that equal laws pass 1.95 once in a thousand, between the ratios of
 * signal to interference in the inner cells and in the outermost six sites. */
static double edge_against_centre(uint32_t sites, bool wrap_around) {
  enum { USERS = 9000, BINS = 80 };
  const SlDeployment deployment = macro(sites, wrap_around);
  double counts[2][BINS] = {0};
  double totals[2] = {0};
  for (uint32_t user = 0; user < USERS; user++) {
    SlPlacement placement;
    sl_placement_draw(&deployment, test_random(user), &placement);
    const bool edge = placement.cell / SL_SITE_SECTORS >= sites - 6;
    counts[edge][(size_t)CLAMP(2 * (10 + sir_db(&deployment, &placement)), 0, BINS - 1)]++;
    totals[edge]++;
  }
  double gap = 0;
  double widest = 0;
  for (size_t bin = 0; bin < BINS; bin++) {
    gap += counts[0][bin] / totals[0] - counts[1][bin] / totals[1];
    widest = fmax(widest, fabs(gap));
  }
  if (wrap_around)
    CHECK_NEAR(totals[1] / USERS, 6.0 / sites, 0.018);
  return widest * sqrt(totals[0] * totals[1] / USERS);
}

TEST(wrap_around_makes_the_edge_like_the_centre) {
  for (uint32_t sites = 7; sites <= 19; sites += 12) {
    CHECK_BETWEEN(edge_against_centre(sites, true), 0, 1.95);
    CHECK_BETWEEN(edge_against_centre(sites, false), 3, HUGE_VAL);
  }
}
