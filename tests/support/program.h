/* Running the built program, in a temporary folder. */
#ifndef SL_TESTS_SUPPORT_PROGRAM_H
#define SL_TESTS_SUPPORT_PROGRAM_H

#include <gio/gio.h>
#include <stdbool.h>

/* The folder's path. As g_autoptr(TestFolder), it is removed with all that it holds. */
typedef char TestFolder;
TestFolder *test_folder_new(void);
void test_folder_free(TestFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestFolder, test_folder_free)

/* Names are relative to the folder. Reading gives NULL for a missing file, and a size is then -1. */
void test_file_write(const char *folder, const char *name, const char *text);
void test_file_write_bytes(const char *folder, const char *name, const void *data, size_t size);
char *test_file_read(const char *folder, const char *name);
gssize test_file_size(const char *folder, const char *name);
void test_file_copy(const char *from_folder, const char *to_folder, const char *name);

/* Runs a script in the folder, checks that each command succeeds, and returns its output. To be freed. */
char *test_shell(const char *folder, const char *script);

/* All but the folder may be left as 0. */
typedef struct {
  const char *folder; /* the working one */
  /* Shell text around the program and its arguments, as "ulimit -f 8; exec" and "2>&1". By default, "exec" before. */
  const char *before, *after;
  const char *input;
  bool gnuplot; /* it is slow, so it is hidden from the program unless this is set */
} TestLaunch;

typedef struct {
  int status; /* 128 + the signal, if one ended it */
  char *out, *err;
  GSubprocess *process;
  const char *input;
} TestRun;

/* The arguments are shell text. */
TestRun *test_program_start(const TestLaunch *launch, const char *arguments);
TestRun *test_program_wait(TestRun *run);
void test_run_free(TestRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestRun, test_run_free)

/* Starts and waits. */
TestRun *test_program(const char *folder, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Shows the program's messages if it does not hold. */
#define CHECK_STATUS(run, expected) test_status((run), (expected), __FILE__, __LINE__)
bool test_status(const TestRun *run, int expected, const char *file, int line);

/* Runs the program, and checks its exit status and that its messages contain `message`. */
#define CHECK_PROGRAM(folder, arguments, status, message)                                                              \
  test_program_check((folder), (arguments), (status), (message), __FILE__, __LINE__)
bool test_program_check(const char *folder, const char *arguments, int status, const char *message, const char *file,
                        int line);

#endif
