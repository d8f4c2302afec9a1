/* Every shipped scenario and every example of the manual runs, shortened.
 *
 * A fenced block of yaml is run, and one of sh is given to the shell. A block whose fence names a file after its
 * language is saved for those that follow. Python runs where pandas is installed; bash is for clusters, and does not.
 */
#include <string.h>

#include "manual/tree.h"
#include "support/program.h"
#include "support/test.h"

#define SHORTEN "--set drops=1 --set slots=1 --set warmup_slots=0 --set carrier.prbs=2"

TEST(every_shipped_scenario_runs_without_a_warning) {
  g_autoptr(GPtrArray) paths = tree_files("scenarios", ".yaml");
  CHECK_BETWEEN(paths->len, 10, 100);
  for (guint i = 0; i < paths->len; i++) {
    g_autoptr(TestFolder) folder = test_folder_new();
    g_autofree char *path = g_shell_quote(g_ptr_array_index(paths, i));
    g_autoptr(TestRun) check = test_program(folder, "check %s", path);
    if (!CHECK(check->status == 0 && !*check->err))
      printf("%s", check->err);
    g_autoptr(TestRun) run = test_program(folder, "run %s " SHORTEN " --set stop.max_drops=1 --out .", path);
    CHECK_STATUS(run, 0);
    CHECK(test_file_size(folder, "summary.csv") > 0);
  }
}

/* The launch gives the script the program's path. Drawing is slow, so the program is kept from finding gnuplot. */
static const char preamble[] = "program=$1\n"
                               "shapelink() {\n"
                               "  case $1 in\n"
                               "  run) set -- \"$@\" " SHORTEN " --set stop.max_drops=1 ;;\n"
                               "  design) set -- \"$@\" --set drops=4 --set carrier.prbs=2 --efficiency 2 ;;\n"
                               "  bench) set -- bench random_131072 ;;\n"
                               "  esac\n"
                               "  env PATH=/nonexistent \"$program\" \"$@\"\n"
                               "}\n";

static void run_script(const char *folder, const char *script) {
  g_autofree char *text = g_strconcat(preamble, script, NULL);
  test_file_write(folder, "example.sh", text);
  const TestLaunch launch = {.folder = folder, .before = "exec /bin/sh -e example.sh", .gnuplot = true};
  g_autoptr(TestRun) run = test_program_wait(test_program_start(&launch, ""));
  if (!CHECK_STATUS(run, 0))
    printf("%s", script);
}

static void run_block(const char *folder, const char *fence, const char *body) {
  g_auto(GStrv) words = g_strsplit(fence, " ", 2);
  const char *language = words[0] ? words[0] : "";
  if (words[0] && words[1])
    test_file_write(folder, words[1], body);
  if (g_str_equal(language, "yaml")) {
    test_file_write(folder, "example.yaml", body);
    run_script(folder, "shapelink run example.yaml --out example --force");
  } else if (g_str_equal(language, "python")) {
    test_file_write(folder, "example.py", body);
    run_script(folder, "if /usr/bin/python3 -c 'import pandas'; then /usr/bin/python3 example.py; fi");
  } else if (g_str_equal(language, "sh")) {
    run_script(folder, body);
  }
}

TEST(every_example_in_the_manual_runs) {
  g_autoptr(GPtrArray) pages = tree_pages();
  g_autofree char *scenarios = test_source_path("scenarios");
  guint blocks = 0;
  for (guint i = 0; i < pages->len; i++) {
    g_autoptr(TestFolder) folder = test_folder_new();
    g_autoptr(GFile) link = g_file_new_build_filename(folder, "scenarios", NULL);
    CHECK(g_file_make_symbolic_link(link, scenarios, NULL, NULL));
    g_autoptr(GPtrArray) found = tree_matches(g_ptr_array_index(pages, i), "(?ms)^```([^\\n]*)\\n(.*?)^```");
    for (guint j = 0; j < found->len; j++, blocks++) {
      char *const *groups = g_ptr_array_index(found, j);
      run_block(folder, groups[1], groups[2]);
    }
    g_file_delete(link, NULL, NULL);
  }
  CHECK_BETWEEN(blocks, 15, 500);
}

TEST(every_link_in_the_manual_leads_to_a_file) {
  g_autoptr(GPtrArray) pages = tree_pages();
  for (guint i = 0; i < pages->len; i++) {
    g_autofree char *folder = g_path_get_dirname(g_ptr_array_index(pages, i));
    g_autoptr(GPtrArray) links = tree_matches(g_ptr_array_index(pages, i), "\\]\\((?!https:)([^)#]+)");
    for (guint j = 0; j < links->len; j++) {
      g_autofree char *path = g_build_filename(folder, ((char **)g_ptr_array_index(links, j))[1], NULL);
      test_check(g_file_test(path, G_FILE_TEST_EXISTS), path, __FILE__, __LINE__);
    }
  }
}
