#include "abstract/curves.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <string.h>

#include "base/isa.h"
#include "base/model.h"
#include "config.h"

/* Raise it whenever a change to the modem or the calibration moves the curves. */
enum { CACHE_REVISION = 3 };

static const char *const metric_names[] = {[SL_METRIC_MAP] = "map", [SL_METRIC_MMSE] = "mmse"};
static const char *const decoder_names[] = {[SL_DECODER_INT8] = "int8", [SL_DECODER_SUM_PRODUCT] = "sum-product"};

const char sl_curve_csv_header[] = "qam,code_rate,nu,detector,decoder,iterations,graph,systematic_bits,symbols,"
                                   "transmissions,snr_50_db,snr_5_db\n";

static void append_number(GString *text, const char *format, double value) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append(text, g_ascii_formatd(digits, sizeof digits, format, value));
}

static void append_key(GString *text, const SlCurveKey *key, const char *number_format) {
  g_string_append_printf(text, "%u,", 1U << key->mcs.qm);
  append_number(text, number_format, key->mcs.code_rate);
  g_string_append_c(text, ',');
  append_number(text, number_format, key->mcs.nu);
  g_string_append_printf(text, ",%s,%s,%u", metric_names[key->metric], decoder_names[key->decoder.kind],
                         key->decoder.max_iterations);
}

char *sl_curve_csv_rows(const SlCurveKey *key, const SlCurve *curve) {
  GString *text = g_string_new(NULL);
  for (const SlCurvePoint *point = curve->points; point < curve->points + curve->count; point++) {
    append_key(text, key, "%.7g");
    g_string_append_printf(text, ",%u,%u,%u,%u,", point->graph, point->systematic_bits, point->symbols,
                           point->transmissions);
    append_number(text, "%.3f", point->median_mdb / 1e3);
    g_string_append_c(text, ',');
    if (point->transmissions == 1)
      append_number(text, "%.3f", point->tail_mdb / 1e3);
    g_string_append_c(text, '\n');
  }
  return g_string_free(text, FALSE);
}

typedef struct {
  SlCurveKey key;
  SlCurve curve;
} Shipped;

static SlCurveKey read_key(const SlModel *model, size_t row) {
  const bool mmse = g_str_equal(sl_model_text(model, row, "detector"), metric_names[SL_METRIC_MMSE]);
  const bool int8 = g_str_equal(sl_model_text(model, row, "decoder"), decoder_names[SL_DECODER_INT8]);
  return (SlCurveKey){.mcs = {.qm = g_bit_storage((gulong)sl_model_number(model, row, "qam")) - 1,
                              .code_rate = sl_model_number(model, row, "code_rate"),
                              .nu = sl_model_number(model, row, "nu")},
                      .metric = mmse ? SL_METRIC_MMSE : SL_METRIC_MAP,
                      .decoder = {int8 ? SL_DECODER_INT8 : SL_DECODER_SUM_PRODUCT,
                                  (uint32_t)sl_model_number(model, row, "iterations")}};
}

static SlCurvePoint read_point(const SlModel *model, size_t row) {
  return (SlCurvePoint){.graph = (uint32_t)sl_model_number(model, row, "graph"),
                        .systematic_bits = (uint32_t)sl_model_number(model, row, "systematic_bits"),
                        .symbols = (uint32_t)sl_model_number(model, row, "symbols"),
                        .transmissions = (uint32_t)sl_model_number(model, row, "transmissions"),
                        .median_mdb = (int32_t)lround(1e3 * sl_model_number(model, row, "snr_50_db")),
                        .tail_mdb = (int32_t)lround(1e3 * sl_model_number(model, row, "snr_5_db"))};
}

static gpointer read_shipped(gpointer unused G_GNUC_UNUSED) {
  GArray *all = g_array_new(FALSE, TRUE, sizeof(Shipped));
  SlModel *model = sl_model_open("curves.csv");
  Shipped *last = NULL;
  for (size_t row = 0; row < sl_model_rows(model); row++) {
    const SlCurveKey key = read_key(model, row);
    if (!last || !sl_curve_keys_equal(&last->key, &key)) {
      g_array_set_size(all, all->len + 1);
      last = &g_array_index(all, Shipped, all->len - 1);
      last->key = key;
    }
    g_assert(last->curve.count < SL_MAX_CURVE_POINTS);
    last->curve.points[last->curve.count++] = read_point(model, row);
  }
  sl_model_free(model);
  return all;
}

/* As far as the file's seven digits tell. */
static double snapped(double value, double shipped) {
  return fabs(value - shipped) <= 1e-6 * shipped ? shipped : value;
}

const SlCurve *sl_curve_shipped(const SlCurveKey *key) {
  static GOnce once = G_ONCE_INIT;
  const GArray *all = g_once(&once, read_shipped, NULL);
  for (guint i = 0; i < all->len; i++) {
    const Shipped *shipped = &g_array_index(all, Shipped, i);
    SlCurveKey near = *key;
    near.mcs.code_rate = snapped(key->mcs.code_rate, shipped->key.mcs.code_rate);
    near.mcs.nu = snapped(key->mcs.nu, shipped->key.mcs.nu);
    if (sl_curve_keys_equal(&near, &shipped->key))
      return &shipped->curve;
  }
  return NULL;
}

/* Everything that decides the curve's digits. */
static char *identity(const SlCurveKey *key) {
  GString *text = g_string_new(NULL);
  g_string_printf(text, PACKAGE_VERSION ",%d,%s,", CACHE_REVISION, sl_isa_name(sl_isa_active()));
  append_key(text, key, "%.17g");
  char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, -1);
  g_string_free(text, TRUE);
  return hash;
}

/* NULL if there is to be no cache. */
static char *cache_path(const char *name) {
  const char *folder = g_getenv("SHAPELINK_CACHE");
  if (!folder)
    return g_build_filename(g_get_user_cache_dir(), PACKAGE_TARNAME, "curves", name, NULL);
  return *folder ? g_build_filename(folder, "curves", name, NULL) : NULL;
}

typedef struct {
  SlCurve curve;
  uint8_t digest[32]; /* of the file's name and the curve */
} CacheFile;

static CacheFile sealed(const char *name, const SlCurve *curve) {
  CacheFile file = {.curve = *curve};
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
  g_checksum_update(checksum, (const guchar *)name, -1);
  g_checksum_update(checksum, (const guchar *)curve, sizeof *curve);
  g_checksum_get_digest(checksum, file.digest, &(gsize){sizeof file.digest});
  return file;
}

bool sl_curve_cache_read(const SlCurveKey *key, SlCurve *curve) {
  g_autofree char *name = identity(key);
  g_autofree char *path = cache_path(name);
  FILE *stream = path && g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rb") : NULL;
  if (!stream)
    return false;
  CacheFile file = {0};
  const bool whole = fread(&file, sizeof file, 1, stream) == 1;
  fclose(stream);
  const CacheFile expected = sealed(name, &file.curve);
  *curve = file.curve;
  return whole && memcmp(file.digest, expected.digest, sizeof file.digest) == 0;
}

static gint cache_is_read_only;

void sl_curve_cache_stop_writing(void) {
  g_atomic_int_set(&cache_is_read_only, TRUE);
}

void sl_curve_cache_write(const SlCurveKey *key, const SlCurve *curve) {
  if (g_atomic_int_get(&cache_is_read_only))
    return;
  g_autofree char *name = identity(key);
  g_autofree char *path = cache_path(name);
  if (!path)
    return;
  g_autofree char *folder = g_path_get_dirname(path);
  const CacheFile file = sealed(name, curve);
  /* It is written under another name and then renamed, so other processes see all of it or none. */
  if (g_mkdir_with_parents(folder, 0700) == 0)
    g_file_set_contents(path, (const char *)&file, sizeof file, NULL);
}

/* Threads that want the same curve wait for one calibration, while those that want others go on. */
typedef struct {
  GMutex mutex;
  SlCurve curve;
} Remembered;

static Remembered *remembered(const SlCurveKey *key) {
  static GMutex mutex;
  static GHashTable *by_identity;
  g_autofree char *name = identity(key);
  g_mutex_lock(&mutex);
  if (!by_identity)
    by_identity = g_hash_table_new(g_str_hash, g_str_equal);
  Remembered *entry = g_hash_table_lookup(by_identity, name);
  if (!entry) {
    entry = g_new0(Remembered, 1);
    g_mutex_init(&entry->mutex);
    g_hash_table_insert(by_identity, g_steal_pointer(&name), entry);
  }
  g_mutex_unlock(&mutex);
  return entry;
}

SlCurve sl_curve(const SlCurveKey *key) {
  const SlCurve *shipped = sl_curve_shipped(key);
  if (shipped)
    return *shipped;
  Remembered *entry = remembered(key);
  g_mutex_lock(&entry->mutex);
  if (entry->curve.count == 0 && !sl_curve_cache_read(key, &entry->curve)) {
    entry->curve = sl_calibrate(key);
    sl_curve_cache_write(key, &entry->curve);
  }
  g_mutex_unlock(&entry->mutex);
  return entry->curve;
}
