/* A scenario: a YAML file and overrides, validated and expanded into points. Immutable, so threads may share it. */
#ifndef SL_SCENARIO_SCENARIO_H
#define SL_SCENARIO_SCENARIO_H

#include "sim/settings.h"

/* The axis that curves run along. */
#define SL_SNR_AXIS "channel.snr_db"

typedef struct SlScenario SlScenario;

/* `overrides` are KEY=VALUE, ending with NULL. The error has one line for each fault, as FILE:LINE: KEY: cause. */
SlScenario *sl_scenario_load(const char *path, const char *const *overrides, GError **error);

/* The scenario.yaml of a result folder, to draw its report. Its recordings need not exist, so it cannot be run. */
SlScenario *sl_scenario_load_for_report(const char *path, GError **error);

/* From a file's contents. The files that it names are in `folder`; with NULL, it can name none. */
SlScenario *sl_scenario_read(GBytes *bytes, const char *file, const char *folder, const char *const *overrides,
                             GError **error);

/* It lasts until each reference has been freed. */
SlScenario *sl_scenario_ref(const SlScenario *scenario);
void sl_scenario_free(SlScenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlScenario, sl_scenario_free)

const char *sl_scenario_name(const SlScenario *scenario);

/* Lines about settings that can have no effect, ending with NULL. */
const char *const *sl_scenario_warnings(const SlScenario *scenario);

/* With every default filled in and the program's version. Loading it gives the same points from any folder. */
char *sl_scenario_to_yaml(const SlScenario *scenario);

/* The swept keys, by their dotted names, ending with NULL. */
const char *const *sl_scenario_axes(const SlScenario *scenario);

/* The scheme that the others are compared with. NULL if there is only one. */
const char *sl_scenario_baseline(const SlScenario *scenario);

/* Whether the SNR is swept as `auto`. Until SNRs have been picked, each curve then has one point that stands for it. */
bool sl_scenario_searches_snr(const SlScenario *scenario);

/* Whether any point has stop.gain_error_pct. */
bool sl_scenario_stops_on_gain(const SlScenario *scenario);

/* Points are numbered scheme by scheme, with the last axis changing fastest. */
size_t sl_scenario_point_count(const SlScenario *scenario);

/* Each is 0 when it is not set. */
typedef struct {
  uint32_t block_errors;
  double relative_error, gain_error_pct;
  uint32_t max_drops;
} SlStopRule;

/* A point as a search wants it. Plain data, so that it can be sent to another process. */
typedef struct {
  uint64_t point;
  double snr_db;  /* in place of `auto`; otherwise NAN */
  uint64_t drops; /* exactly so many, whatever its stop rule; otherwise 0 */
} SlPick;

typedef struct {
  SlPick pick;
  const char *scheme;
  char **axis_values; /* as text, in the order of sl_scenario_axes */
  size_t combination; /* of the axes' values, which is the same number in every scheme */
  size_t curve;       /* likewise, of all axes but the SNR */
  uint32_t scheme_number;
  bool is_baseline;
  uint32_t drops;
  SlStopRule stop;
  bool timeseries, drop_rows;
  SlSettings settings;
} SlPoint;

/* Made on demand, so that a large sweep takes no memory. The scenario must outlive it. */
SlPoint *sl_point_new(const SlScenario *scenario, size_t index);
void sl_point_free(SlPoint *point);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlPoint, sl_point_free)

SlPoint *sl_point_of_pick(const SlScenario *scenario, SlPick pick);

/* The same scenario, with just these points in this order. Picks always number the points as they were loaded. */
SlScenario *sl_scenario_pick(const SlScenario *scenario, const GArray *picks);

/* A "key: value" line for each setting that decides the outcome of a drop, in a fixed order. Files appear by their
 * contents' hash. Settings at their default are left out, so that a later release's new keys change nothing. */
char *sl_point_identity(const SlPoint *point);

/* A JSON Schema of scenario files, for editors. */
char *sl_scenario_schema(void);

/* A built-in table or a CSV file, to be released with g_free. `warnings` may be NULL, or gets lines for g_strfreev. */
SlMcsTable *sl_mcs_table_read(const char *name_or_path, char ***warnings, GError **error);

#endif
