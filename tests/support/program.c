#include "support/program.h"

#include <glib/gstdio.h>
#include <string.h>

#include "support/test.h"

TestFolder *test_folder_new(void) {
  char *folder = g_dir_make_tmp("shapelink-XXXXXX", NULL);
  g_assert(folder);
  return folder;
}

void test_folder_free(TestFolder *folder) {
  g_autoptr(GDir) entries = g_file_test(folder, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(folder, 0, NULL);
  for (const char *name; entries && (name = g_dir_read_name(entries));)
    test_folder_free(g_build_filename(folder, name, NULL));
  g_remove(folder);
  g_free(folder);
}

void test_file_write_bytes(const char *folder, const char *name, const void *data, size_t size) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autofree char *parent = g_path_get_dirname(path);
  g_mkdir_with_parents(parent, 0777);
  FILE *file = fopen(path, "wb");
  g_assert(file);
  CHECK(fwrite(data, 1, size, file) == size);
  CHECK(fclose(file) == 0);
}

void test_file_write(const char *folder, const char *name, const char *text) {
  test_file_write_bytes(folder, name, text, strlen(text));
}

char *test_file_read(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  char *text = NULL;
  g_file_get_contents(path, &text, NULL, NULL);
  return text;
}

gssize test_file_size(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  GStatBuf status;
  return g_stat(path, &status) == 0 ? status.st_size : -1;
}

void test_file_copy(const char *from_folder, const char *to_folder, const char *name) {
  g_autofree char *data = test_file_read(from_folder, name);
  if (CHECK(data))
    test_file_write_bytes(to_folder, name, data, test_file_size(from_folder, name));
}

char *test_shell(const char *folder, const char *script) {
  const char *arguments[] = {"/bin/sh", "-ec", script, NULL};
  char *out = NULL;
  int status = -1;
  g_spawn_sync(folder, (char **)arguments, NULL, G_SPAWN_DEFAULT, NULL, NULL, &out, NULL, &status, NULL);
  test_check(status == 0, script, __FILE__, __LINE__);
  return out ? out : g_strdup("");
}

TestRun *test_program_start(const TestLaunch *launch, const char *arguments) {
  g_autofree char *program = test_build_path("shapelink");
  g_autofree char *script =
      g_strdup_printf("%s %s \"$0\" %s %s", launch->before ? launch->before : "exec",
                      launch->gnuplot ? "" : "env PATH=/nonexistent", arguments, launch->after ? launch->after : "");
  g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
      G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_subprocess_launcher_set_cwd(launcher, launch->folder);
  TestRun *run = g_new0(TestRun, 1);
  run->input = launch->input ? launch->input : "";
  run->process = g_subprocess_launcher_spawn(launcher, NULL, "/bin/sh", "-c", script, program, NULL);
  g_assert(run->process);
  return run;
}

TestRun *test_program_wait(TestRun *run) {
  /* It fails if the program has no use for its input, and the status then tells why. */
  if (!g_subprocess_communicate_utf8(run->process, run->input, NULL, &run->out, &run->err, NULL)) {
    g_subprocess_wait(run->process, NULL, NULL);
    run->out = g_strdup("");
    run->err = g_strdup("");
  }
  run->status = g_subprocess_get_if_exited(run->process) ? g_subprocess_get_exit_status(run->process)
                                                         : 128 + g_subprocess_get_term_sig(run->process);
  return run;
}

void test_run_free(TestRun *run) {
  g_subprocess_force_exit(run->process);
  g_object_unref(run->process);
  g_free(run->out);
  g_free(run->err);
  g_free(run);
}

TestRun *test_program(const char *folder, const char *format, ...) {
  va_list values;
  va_start(values, format);
  g_autofree char *arguments = g_strdup_vprintf(format, values);
  va_end(values);
  return test_program_wait(test_program_start(&(TestLaunch){.folder = folder}, arguments));
}

bool test_status(const TestRun *run, int expected, const char *file, int line) {
  g_autofree char *message = g_strdup_printf("status %d, not %d: %.2000s", run->status, expected, run->err);
  return test_check(run->status == expected, message, file, line);
}

bool test_program_check(const char *folder, const char *arguments, int status, const char *message, const char *file,
                        int line) {
  g_autoptr(TestRun) run = test_program(folder, "%s", arguments);
  return test_status(run, status, file, line) && test_contains(run->err, message, file, line);
}
