/* The table of keys. It drives parsing, defaults, overrides, sweeps, messages, the schema and docs/keys.md. */
#ifndef SL_SCENARIO_KEYS_H
#define SL_SCENARIO_KEYS_H

#include "input/number.h"
#include "scenario/scenario.h"

enum {
  SL_MAX_KEYS = 128,
  SL_MAX_SLOTS = 1000000000,
  SL_MIN_SNR_DB = -100,
  SL_MAX_SNR_DB = 150,
  SL_MAX_DOPPLER_HZ = 10000
};

/* Where the keys' values land: a point, and one of its users. */
typedef struct {
  SlPoint point;
  double bandwidth_mhz, frequency_ghz, srs_period_ms, cqi_period_ms;
  SlUserSettings user;
  double speed_kmh;
  uint32_t correlation_level;
  SlMcs fixed_mcs; /* the user's, with qm 0 if they have a table */
} SlKeyValues;

typedef enum {
  SL_KEY_WHOLE,  /* 32 bits */
  SL_KEY_REAL,   /* double */
  SL_KEY_SEED,   /* 64 bits */
  SL_KEY_SWITCH, /* bool */
  SL_KEY_CHOICE, /* an enum */
  SL_KEY_ROW,    /* a pointer into a table of precoders, receivers or the like */
  SL_KEY_QAM,
  SL_KEY_TDD_PATTERN,
  SL_KEY_TIMETABLE,
  SL_KEY_MCS_TABLE,
  SL_KEY_CHANNEL_MODEL,
  SL_KEY_USERS,
} SlKeyType;

/* What can be given in two forms. A key of either displaces those of the other. */
typedef enum {
  SL_QUANTITY_NONE,
  SL_QUANTITY_MCS,
  SL_QUANTITY_BANDWIDTH,
  SL_QUANTITY_FREQUENCY,
  SL_QUANTITY_DOPPLER,
  SL_QUANTITY_CORRELATION,
  SL_QUANTITY_SRS_PERIOD,
  SL_QUANTITY_CQI_PERIOD,
} SlQuantity;

/* Sets the values of the first form from those of the second, or says why it cannot. `error` may be NULL. */
typedef bool (*SlConversion)(SlKeyValues *values, GError **error);

/* What a key needs in order to have any effect. */
typedef struct {
  bool (*holds)(const SlKeyValues *values);
  const char *text; /* follows "has no effect" */
} SlCondition;

/* A default that depends on other keys, none of which has such a default itself. A scenario spells it `auto`. */
typedef struct {
  double (*value)(const SlKeyValues *values);
  const char *text;
} SlAutoDefault;

typedef struct {
  const char *name;
  size_t offset;            /* in SlKeyValues */
  const char *default_text; /* as a user would write it; NULL if there is none */
  const char *meaning;
  SlKeyType type;
  SlQuantity quantity;
  bool second_form; /* the one that is not the default */
  SlConversion convert;
  SlRange range;
  const char *const *choices; /* in the enum's order, and then NULL */
  const void *const *rows;    /* each starts with its name; then NULL */
  SlAutoDefault auto_default;
  const SlCondition *condition;
} SlKey;

/* The keys of a section are next to each other. */
extern const SlKey sl_keys[];
extern const size_t sl_key_count;

static inline size_t sl_key_number(const SlKey *key) {
  return (size_t)(key - sl_keys);
}

/* In any letter case. NULL if there is none. */
const SlKey *sl_key_find(const char *name);

/* Whether `name` is the key's own or its section's, in any letter case. */
bool sl_key_is_under(const SlKey *key, const char *name);

/* The first key of this section, or NULL. */
const SlKey *sl_key_find_section(const char *name);

/* "link" and "layers" for link.layers. The length is 0 for a key outside any section. */
int sl_key_section_length(const SlKey *key);
const char *sl_key_leaf(const SlKey *key);
bool sl_key_same_section(const SlKey *a, const SlKey *b);

bool sl_key_is_per_user(const SlKey *key);

/* False for how many drops there are, and what is written of them. */
bool sl_key_decides_drops(const SlKey *key);

/* Whether a setting of the later key replaces a setting of the earlier. */
bool sl_key_displaces(const SlKey *later, const SlKey *earlier);

/* The value of a key that is a whole or a real number. */
double sl_key_value(const SlKey *key, const SlKeyValues *values);

/* The name of choice, row or built-in table number `index`; NULL after the last. */
const char *sl_key_choice(const SlKey *key, size_t index);

/* What it allows, for messages and the reference. */
char *sl_key_describe(const SlKey *key);

#endif
