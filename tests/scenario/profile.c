/* Delay profiles as people have them. */
#include "scenario/profile.h"

#include "input/sheet.h"
#include "scenario/support.h"

/* The taps as "delay power; delay power los", or else the faults. Warnings follow, after " ! ". */
static const char *read_profile(const char *csv) {
  g_autoptr(SlPool) pool = sl_pool_new();
  g_autoptr(SlFaults) faults = sl_faults_new(), warnings = sl_faults_new();
  g_autoptr(GError) error = NULL;
  SlProfile profile = {0};
  const SlNode *rows = sl_sheet_parse(csv, "p.csv", &sl_profile_sheet, pool, faults, warnings);
  if (rows)
    sl_profile_rows_read(rows, faults, warnings, &profile);
  if (!sl_faults_pass(faults, &error))
    return keep(g_strdup(error->message));
  GString *text = g_string_new(profile.normalised ? "normalised " : "");
  for (const SlTap *tap = profile.taps; tap < profile.taps + profile.tap_count; tap++)
    g_string_append_printf(text, "%s%.17g %.4g%s", tap > profile.taps ? "; " : "", tap->delay, tap->power_db,
                           tap->line_of_sight ? " los" : "");
  g_auto(GStrv) lines = sl_faults_lines(warnings);
  for (char **line = lines; *line; line++)
    g_string_append_printf(text, " ! %s", *line);
  return keep(g_string_free(text, FALSE));
}

TEST(a_sign_in_a_heading_is_not_passed_over) {
  CHECK_CONTAINS(read_profile("Delay (ns),Power (-dB)\n0,0\n30,10"), "not understood: \"Power (-dB)\"");
  CHECK_TEXT(read_profile("Delay (ns),Power (%)\n0,100\n30,10"), "0 20; 30 10");
  CHECK_TEXT(read_profile("Delay - ns,Power-dB\n0,0\n30,-10"), "0 0; 30 -10");
}

TEST(every_way_of_saving_a_profile_gives_the_same_taps) {
  static const char *const files[] = {
      "delay_ns,power_db\n0,0\n1090,-20\n",
      "Tap;Power [dB];Delay (ns)\n1;0,0;0\n2;−20;1090,000\n",
      "Delay (µs)\tPower in dB\tFading\n0\t0\tRayleigh\n1,09\t-20\t\n",
      "Excess tap delay [ns],Relative power [dB]\n0,0\n1090,-20",
      "Tap #,Delay [ns],Power [dB],Fading distribution\n1,0,0,Rayleigh\n2,1090,-20,Rayleigh",
      "Tap,Channel A,,Doppler spectrum\n,Relative delay (ns),Average power (dB),\n1,0,0,Classic\n2,1 090,-20,Classic",
      "Path number,Delay τ (μs),Fractional power,Doppler category\n1,0,1,CLASS\n2,1.09,0.01,CLASS",
      "Delay (s),Power (mW)\n0,1\n1.09e-6,1e-2",
      "delay_ms,amplitude\n0,1\n0.00109,0.1",
      "Delay [ps],Power (dBm)\n0,0\n1090000,-20",
      "PathDelays,AveragePathGains\n0,0\n1.09e-06,-20",
      "chan.PathDelays = [0 1.09e-6];\nchan.AveragePathGains = [0, -20];",
      "Tap;1;2\nDelay (us);0;1,09\nPower (dB);0;-20",
      "Delay,Power\nns,dB\n0,0\n1090,-20",
      "Delay,Power\n0 µs,0 dB\n1.09 µs,-20 dB",
      "Tap Delay (ns) Power (dB)\n1 0 0\n2 1090 -20",
      "Delay Power\n0 ns 0 dB\n1090 ns -20 dB",
      "Delay (ns) | Power (dB)\n--- | ---\n0 | 0\n1090 | -20",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
    CHECK_TEXT(read_profile(files[i]), "0 0; 1090 -20");
  CHECK_TEXT(
      read_profile("Tap # Normalized delay Power in [dB] Fading distribution\n1 0 -0.2 LOS path\n- 0 -13.5 Rayleigh"),
      "normalised 0 -0.2 los; 0 -13.5");
}

TEST(a_profile_that_could_mean_two_things_is_refused) {
  CHECK_CONTAINS(read_profile("delay_ns;power_db\n0;-1,5\n1.090;-12\n"), "p.csv:3: delay_ns: 1.090 may hold a thous");
  CHECK_CONTAINS(read_profile("delay_ns\tpower_db\n0\t-1.5\n1,090\t-12\n"), "may hold a thousands");
  CHECK_CONTAINS(read_profile("delay_ns;power_db\n0;-1,5\n1,090;-12\n"), "; 1.09");
  CHECK_CONTAINS(read_profile("delay_ns,power_db\n#DIV/0!,0\n10,-3\n"), "p.csv:2: delay_ns");
  CHECK_CONTAINS(read_profile("delay_ns,power_db\n-5,0\n"), "out of range");
  CHECK_CONTAINS(read_profile("Ours\nDelay,Power\n0,0\n"),
                 "p.csv:2: a column is missing (not understood: \"Delay\", \"P");
  CHECK_CONTAINS(read_profile("Delay (samples),Power (dB)\n0,0\n"),
                 "\"Delay (samples)\"); expected a delay with its un");
  CHECK_CONTAINS(read_profile("Delays,Power (dB)\n0,0\n"), "not understood: \"Delays\"");
  CHECK_CONTAINS(read_profile("delay_ns,Gain (linear)\n0,1\n"), "not understood: \"Gain (linear)\"");
  CHECK_CONTAINS(read_profile("delay_ns,power_db,K-factor\n0,0,9"),
                 "p.csv:2: k_factor: \"9\" could be in dB or linear");
  CHECK_CONTAINS(read_profile("delay_ns,power_db,Doppler\tspectrum\n0,0,RICE"),
                 "p.csv:2: a Rician tap needs its K-fac");
  CHECK_CONTAINS(read_profile("delay_ns,power_db,fading,los\n0,0,rayleigh,1"), "p.csv:2: los: \"1\" contradicts");
}

TEST(a_line_of_sight_is_read_under_its_usual_headings) {
  static const char *const columns[][3] = {{"Distribution", "LOS", "Rayleigh"},
                                           {"kind", "specular", "NLOS"},
                                           {"LOS", "1", "0"},
                                           {"Cluster PAS", "Specular(LOS path)", "Laplacian"},
                                           {"is_los", "True", "False"},
                                           {"Line of sight", "yes", ""},
                                           {"K (dB)", "Inf", "-Inf"}};
  for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
    CHECK_TEXT(
        read_profile(FORMAT("delay_ns,power_db,%s\n0,-1,%s\n0,-9,%s", columns[i][0], columns[i][1], columns[i][2])),
        "0 -1 los; 0 -9");
}

TEST(a_k_factor_splits_its_tap) {
  const char *expected = "0 -0.4139 los; 0 -10.41; 50 -3";
  CHECK_TEXT(read_profile("delay_ns,power_db,K-factor (dB)\n0,0,10\n50,-3,"), expected);
  CHECK_TEXT(read_profile("delay_ns,power_db,K (linear)\n0,0,10\n50,-3,0"), expected);
  CHECK_TEXT(read_profile("delay_ns,power_db,fading,K factor\n0,0,Rician,10 dB\n50,-3,Rayleigh,0 dB"), expected);
  CHECK_CONTAINS(read_profile("delay_ns,power_db,k_db\n0,0,10\n50,-3,0"), "p.csv:3: k_db: 0 dB makes half of this tap");
  CHECK_CONTAINS(read_profile("delay_ns,power_db,fading,k_db\n0,-0.2,los,13.3\n0,-13.5,rayleigh,"),
                 "0 -0.2 los; 0 -13.5 ! p.csv:2: ignored the K-factor");
}

TEST(what_a_profile_leaves_out_is_named) {
  CHECK_TEXT(read_profile("delay_ns,power_linear,power_db,AoA\n0,0.5,-3,20"),
             "0 -3 ! p.csv:1: ignored the columns \"power_linear\", \"AoA\"");
  CHECK_CONTAINS(read_profile("delay_ns,power_linear\n0,1\n10,0"), "0 0 ! p.csv:3: left out a tap whose power is 0");
  CHECK_CONTAINS(read_profile("tap,delay_ns,power_db\n1,5,-3\nTotal,5,-3"), "5 -3 ! p.csv:3: ignored the line");
  CHECK_CONTAINS(read_profile("tap,delay_ns,power_db\n1,5,-3\n2,–,–"), "5 -3 ! p.csv:3: ignored the line");
  CHECK_CONTAINS(read_profile("tap,delay_ns,power_db\n1,5,-3\n2,–,-6"), "p.csv:3: the delay is missing");
  CHECK_CONTAINS(read_profile("delay_ns,power_linear\n0,0"), "no tap has any power");
  CHECK_CONTAINS(read_profile("delay_us,power_db,Doppler category\n0,0,GAUS1"), "doppler_spectrum: ignored \"GAUS1\"");
}

TEST(a_second_profile_is_refused_by_name) {
  static const char *const files[] = {
      "Profile A\ndelay_ns,power_db\n0,0\n30,-1\n\nProfile B\n0,-1\n5000,-7",
      "Profile A\ndelay_ns,power_db\n0,0\nProfile B\n10,-1",
      "delay_ns,power_db\n0,0\n30,-1\nProfile B\n10,-1",
      "delay_ns,power_db\n0,0\n30,-1\nProfile B\ndelay_ns,power_db\n0,-1\n",
      "delay_ns power_db\n0 0\nProfile B\ndelay_us power_db fading\n1 -1 los",
      "Tap,Profile A,,Profile B,\n,Delay (ns),Power (dB),Delay (ns),Power (dB)\n1,0,0,0,-1",
      "Model,delay_ns,power_db\nProfile A,0,0\nProfile B,10,-1",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
    CHECK_CONTAINS(read_profile(files[i]), "a second table, \"Profile B\", starts");
  CHECK_CONTAINS(read_profile("delay_ns,power_db\n0,0\n30,-1\n\n0,-1"), "p.csv:5: a second table starts here");
  CHECK_CONTAINS(read_profile("delay_ns,power_db\n0,0\n30,-1\n0,-1"), "p.csv:4: this row starts as the first does");
}

TEST(a_gap_alone_makes_no_second_profile) {
  CHECK_TEXT(read_profile("delay_ns,power_db\n0,0\n\n0,-1\n\n30,-2\n\n20,-3"), "0 0; 0 -1; 30 -2; 20 -3");
  CHECK_TEXT(read_profile("delay_ns,power_db,fading\n0,-9\n30,-2\n# direct\n0,0,los"), "0 -9; 30 -2; 0 0 los");
  CHECK_CONTAINS(read_profile("delay_ns,power_db\n0,0\nFar cluster\n900,-9"),
                 "0 0; 900 -9 ! p.csv:3: ignored the line");
}
