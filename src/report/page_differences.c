/* How the scenarios of overlaid folders differ. */
#include <string.h>

#include "report/html.h"
#include "report/page.h"
#include "results/derived.h"

enum { MOST_IN_LINE = 4, SHORT_VALUE = 24 };

typedef struct {
  char *key;
  GString *values[]; /* for each source; empty where it does not set the key */
} Setting;

static Setting *find_setting(GPtrArray *settings, const char *key, uint32_t sources) {
  for (guint i = 0; i < settings->len; i++)
    if (g_str_equal(((Setting *)settings->pdata[i])->key, key))
      return settings->pdata[i];
  Setting *setting = g_malloc0(sizeof *setting + (sources + 1) * sizeof *setting->values);
  setting->key = g_strdup(key);
  for (uint32_t i = 0; i < sources; i++)
    setting->values[i] = g_string_new(NULL);
  g_ptr_array_add(settings, setting);
  return setting;
}

static void setting_free(void *data) {
  Setting *setting = data;
  for (GString **value = setting->values; *value; value++)
    g_string_free(*value, TRUE);
  g_free(setting->key);
  g_free(setting);
}

/* A resolved scenario has a key on each line, under its section. A list goes on over lines of its own, and
 * a comment gives what a value in another unit comes to. */
static void read_settings(const SlReportData *data, uint32_t source, GPtrArray *settings) {
  g_autofree char *yaml = sl_scenario_to_yaml(data->sources[source].scenario);
  g_auto(GStrv) lines = g_strsplit(yaml, "\n", -1);
  const char *section = "";
  GString *value = NULL;
  for (char **line = lines; *line; line++) {
    const size_t indent = strspn(*line, " ");
    char *text = *line + indent + (g_str_has_prefix(*line, "  # ") ? 2 : 0), *colon = strchr(text, ':');
    if (value && (indent > 2 || *text == '-')) {
      g_string_append_printf(value, "%s%s", value->len > 0 ? "\n" : "", text);
    } else if (colon) {
      *colon = '\0';
      section = indent == 0 ? text : section;
      g_autofree char *key = indent == 0 ? g_strdup(text) : g_strconcat(section, ".", text, NULL);
      value = find_setting(settings, key, data->source_count)->values[source];
      g_string_append(value, g_strchug(colon + 1));
    }
  }
}

static bool differs(const SlReportData *data, const Setting *setting) {
  if (g_str_equal(setting->key, "name") || sl_axis_find(sl_scenario_axes(data->sources->scenario), setting->key) >= 0)
    return false; /* neither decides a result */
  for (GString *const *value = setting->values; *value; value++)
    if (!g_string_equal(*value, setting->values[0]))
      return true;
  return false;
}

static GPtrArray *find_differences(const SlReportData *data) {
  GPtrArray *settings = g_ptr_array_new_with_free_func(setting_free);
  for (uint32_t source = 0; source < data->source_count; source++)
    read_settings(data, source, settings);
  for (guint i = settings->len; i-- > 0;)
    if (!differs(data, settings->pdata[i]))
      g_ptr_array_remove_index(settings, i);
  return settings;
}

static const char *shown(const GString *value) {
  return value->len > 0 ? value->str : "not set";
}

static void append_briefly(const Setting *setting, GString *out) {
  sl_html_element(out, "<code>", setting->key, "</code>");
  for (GString *const *value = setting->values; *value; value++)
    if ((*value)->len > SHORT_VALUE)
      return;
  for (GString *const *value = setting->values; *value; value++)
    sl_html_element(out, value == setting->values ? " (" : " against ", shown(*value), value[1] ? "" : ")");
}

void sl_page_differences_line(const SlReportData *data, GString *out) {
  g_autoptr(GPtrArray) settings = find_differences(data);
  g_string_append(out, settings->len > 0 ? "<p>The scenarios differ in " : "<p>The scenarios are the same");
  for (guint i = 0; i < MIN(settings->len, MOST_IN_LINE); i++)
    append_briefly(settings->pdata[i], g_string_append(out, i > 0 ? ", " : ""));
  if (settings->len > MOST_IN_LINE)
    g_string_append_printf(out, " and %u more", settings->len - MOST_IN_LINE);
  g_string_append(out, ".</p>\n");
}

void sl_page_differences_table(const SlReportData *data, GString *out) {
  g_autoptr(GPtrArray) settings = find_differences(data);
  g_string_append(out,
                  "<h2>How the folders differ</h2>\n<div class=\"table\"><table class=\"differences\">\n<tr><th></th>");
  for (uint32_t source = 0; source < data->source_count; source++)
    sl_html_element(out, "<th>", data->sources[source].label, "</th>");
  for (guint i = 0; i < settings->len; i++) {
    const Setting *setting = settings->pdata[i];
    sl_html_element(out, "</tr>\n<tr><td>", setting->key, "</td>");
    for (GString *const *value = setting->values; *value; value++)
      sl_html_element(out, "<td>", shown(*value), "</td>");
  }
  g_string_append(out, "</tr>\n<tr><td>Made by</td>");
  for (uint32_t source = 0; source < data->source_count; source++) {
    g_autofree char *builds = sl_provenance_to_text(data->sources[source].provenance);
    sl_html_element(out, "<td>", g_strchomp(builds), "</td>");
  }
  g_string_append(out, "</tr>\n</table></div>\n");
}
