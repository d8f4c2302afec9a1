#include "campaign/threads.h"

#include <math.h>

#include "base/error.h"
#include "support/program.h"
#include "support/scenario.h"
#include "support/test.h"

static void put(const char *root, const char *folder, const char *name, const char *text) {
  g_autofree char *path = g_build_filename(root, folder, NULL);
  g_mkdir_with_parents(path, 0777);
  test_file_write(path, name, text);
}

TEST(the_machine_is_shared_among_its_processes) {
  g_autoptr(TestFolder) root = test_folder_new();
  CHECK(isinf(sl_memory_limits(root, 1).of[SL_LIMIT_MACHINE].free_bytes));
  put(root, "proc", "meminfo", "MemTotal:  9000 kB\nMemAvailable:    3000 kB\nSwapFree:  1000 kB\n");
  CHECK_EQUAL(sl_memory_limits(root, 4).of[SL_LIMIT_MACHINE].free_bytes, 1000 * 1024);
}

TEST(a_cgroup_v2_limit_holds_for_the_groups_below_it_and_not_for_cached_files) {
  g_autoptr(TestFolder) root = test_folder_new();
  put(root, "proc/self", "cgroup", "0::/job/step\n");
  put(root, "sys/fs/cgroup/job/step", "memory.max", "max\n");
  CHECK(isinf(sl_memory_limits(root, 1).of[SL_LIMIT_CGROUP].free_bytes));
  put(root, "sys/fs/cgroup/job", "memory.max", "9000\n");
  put(root, "sys/fs/cgroup/job", "memory.current", "4000\n");
  put(root, "sys/fs/cgroup/job", "memory.stat", "anon 1000\ninactive_file 2500\nactive_file 500\n");
  CHECK_EQUAL(sl_memory_limits(root, 1).of[SL_LIMIT_CGROUP].free_bytes, 8000);
}

TEST(a_cgroup_v1_limit_is_found_at_the_top_of_a_container) {
  g_autoptr(TestFolder) root = test_folder_new();
  put(root, "proc/self", "cgroup", "5:cpu,cpuacct:/small\n4:memory:/docker/abc\n0::/\n");
  put(root, "sys/fs/cgroup/memory/small", "memory.limit_in_bytes", "1\n");
  put(root, "sys/fs/cgroup/memory", "memory.limit_in_bytes", "7000\n");
  put(root, "sys/fs/cgroup/memory", "memory.usage_in_bytes", "3000\n");
  put(root, "sys/fs/cgroup/memory", "memory.stat", "inactive_file 1\ntotal_inactive_file 1000\n");
  CHECK_EQUAL(sl_memory_limits(root, 1).of[SL_LIMIT_CGROUP].free_bytes, 5000);
}

/* The fading of the larger point alone takes 280 MB. */
static const char study[] = "antennas: {tx: 64, rx: 8}\nchannel: {model: rayleigh}\nslots: 1\n"
                            "link: {fidelity: abstract}\nsweep: {users: [1, 2000, 2]}\n";

static SlThreads fit(uint32_t wanted, double free_bytes, double thread_bytes, GError **error) {
  SlMemoryLimits limits;
  for (size_t i = 0; i < SL_MEMORY_LIMITS; i++)
    limits.of[i] = (SlMemoryLimit){"no limit", HUGE_VAL, 0};
  limits.of[SL_LIMIT_CGROUP] = (SlMemoryLimit){"the test", free_bytes, thread_bytes};
  SlScenario *scenario = test_scenario(study, "study.yaml", NULL, NULL);
  SlThreads threads = {0};
  sl_threads_fit(scenario, wanted, &limits, &threads, error);
  sl_scenario_free(scenario);
  return threads;
}

TEST(the_largest_point_decides_how_many_threads_fit) {
  const SlThreads all = fit(8, 1e10, 0, NULL);
  CHECK(all.count == 8 && !all.notice);
  const SlThreads some = fit(8, 1.3e9, 0, NULL);
  CHECK_CONTAINS(some.notice, "using 3 of 8 threads");
  const SlThreads one = fit(8, 1.3e9, 1e9, NULL);
  CHECK(some.count == 3 && one.count == 1);
  g_free(some.notice);
  g_free(one.notice);
}

TEST(the_drops_that_are_kept_for_the_gains_count_too) {
  g_autoptr(SlScenario) scenario =
      test_scenario("drops: 500\nschemes: [{name: A}, {name: B}]\nsweep: {seed: 1:2000}", "many", NULL, NULL);
  SlMemoryLimits limits;
  for (size_t i = 0; i < SL_MEMORY_LIMITS; i++)
    limits.of[i] = (SlMemoryLimit){"the test", 9e7, 0};
  g_autoptr(GError) error = NULL;
  if (CHECK(!sl_threads_fit(scenario, 1, &limits, &(SlThreads){0}, &error)))
    CHECK_CONTAINS(error->message, "sweep fewer points");
}

TEST(a_point_that_fits_no_thread_is_named_with_its_keys) {
  g_autoptr(GError) error = NULL;
  fit(8, 2.7e8, 0, &error);
  if (!CHECK(g_error_matches(error, SL_ERROR, SL_ERROR_INPUT)))
    return;
  CHECK_CONTAINS(error->message, "users 2000 needs");
  CHECK_CONTAINS(error->message, "the test leaves 270 MB");
  CHECK_CONTAINS(error->message, "fading: lower users, antennas.tx");
}
