#include "input/faults.h"

#include "base/error.h"

typedef struct {
  guint file; /* by first appearance */
  uint32_t line;
  char *text;
} Fault;

struct SlFaults {
  GArray *list;
  GPtrArray *files;
  GHashTable *seen;
  size_t count;
};

SlFaults *sl_faults_new(void) {
  SlFaults *faults = g_new0(SlFaults, 1);
  faults->list = g_array_new(FALSE, FALSE, sizeof(Fault));
  faults->files = g_ptr_array_new_with_free_func(g_free);
  faults->seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  return faults;
}

void sl_faults_free(SlFaults *faults) {
  for (guint i = 0; i < faults->list->len; i++)
    g_free(g_array_index(faults->list, Fault, i).text);
  g_array_unref(faults->list);
  g_ptr_array_unref(faults->files);
  g_hash_table_unref(faults->seen);
  g_free(faults);
}

/* `text` starts with the place. */
static void add(SlFaults *faults, SlPlace place, const char *text, const char *circumstances) {
  if (sl_faults_full(faults) || !g_hash_table_add(faults->seen, g_strdup(text)))
    return;
  Fault fault = {faults->files->len, place.line,
                 *circumstances ? g_strdup_printf("%s (%s)", text, circumstances) : g_strdup(text)};
  if (!g_ptr_array_find_with_equal_func(faults->files, place.file, g_str_equal, &fault.file))
    g_ptr_array_add(faults->files, g_strdup(place.file));
  g_array_append_val(faults->list, fault);
}

void sl_fault_during(SlFaults *faults, SlPlace place, const char *key, const char *cause, const char *circumstances) {
  faults->count++;
  g_autoptr(GString) text = g_string_new(place.file);
  if (place.line)
    g_string_append_printf(text, ":%u", place.line);
  if (key && *key)
    g_string_append_printf(text, ": %s", key);
  g_string_append_printf(text, ": %s", cause);
  add(faults, place, text->str, circumstances);
}

void sl_faults_add_all(SlFaults *faults, const SlFaults *others) {
  faults->count += others->count;
  for (guint i = 0; i < others->list->len; i++) {
    const Fault *fault = &g_array_index(others->list, Fault, i);
    add(faults, (SlPlace){others->files->pdata[fault->file], fault->line}, fault->text, "");
  }
}

bool sl_fault(SlFaults *faults, SlPlace place, const char *key, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  sl_fault_during(faults, place, key, cause, "");
  return false;
}

size_t sl_faults_count(const SlFaults *faults) {
  return faults->count;
}

bool sl_faults_full(const SlFaults *faults) {
  return faults->list->len >= SL_MAX_FAULTS;
}

static int compare_faults(const void *a, const void *b) {
  const Fault *x = a, *y = b;
  return x->file != y->file ? (int)x->file - (int)y->file : (int)x->line - (int)y->line;
}

char **sl_faults_lines(SlFaults *faults) {
  g_array_sort(faults->list, compare_faults);
  GPtrArray *lines = g_ptr_array_new();
  for (guint i = 0; i < faults->list->len; i++)
    g_ptr_array_add(lines, g_strdup(g_array_index(faults->list, Fault, i).text));
  if (sl_faults_full(faults))
    g_ptr_array_add(lines, g_strdup_printf("stopped after %d messages", SL_MAX_FAULTS));
  g_ptr_array_add(lines, NULL);
  return (char **)g_ptr_array_free(lines, FALSE);
}

bool sl_faults_pass(SlFaults *faults, GError **error) {
  if (faults->count == 0)
    return true;
  g_auto(GStrv) lines = sl_faults_lines(faults);
  g_autofree char *message = g_strjoinv("\n", lines);
  g_set_error_literal(error, SL_ERROR, SL_ERROR_INPUT, message);
  return false;
}
