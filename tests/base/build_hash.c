#include "support/program.h"
#include "support/test.h"

/* The definition that the script writes for a small tree, after `change`. `cat` stands in for the compiler. */
static char *hash_after(const char *change, const char *flags) {
  g_autoptr(TestFolder) folder = test_folder_new();
  const char *const sources[] = {"Makefile.am", "src/precoding/precoder.c", "src/precoding/precoder.h",
                                 "models/mcs/nr1.csv"};
  for (size_t i = 0; i < G_N_ELEMENTS(sources); i++)
    test_file_write(folder, sources[i], sources[i]);
  g_autofree char *path = test_source_path("src/base/hash-build.sh"), *quoted = g_shell_quote(path);
  g_autofree char *script = g_strdup_printf("hash_build() { sh %s \"$PWD\" out.c cat %s; }\n%s\nhash_build; cat out.c",
                                            quoted, flags, change);
  return test_shell(folder, script);
}

TEST(the_build_hash_follows_sources_and_flags_and_nothing_else) {
  const struct {
    const char *change, *flags;
    bool differs;
  } cases[] = {
      {"echo >>src/precoding/precoder.c", "-u", true},
      {"hash_build; echo >>src/precoding/precoder.h", "-u", true},
      {"touch src/precoding/unlisted.h", "-u", true},
      {"echo >>models/mcs/nr1.csv", "-u", true},
      {"echo >>Makefile.am", "-u", true},
      {"", "-v", true},
      {"touch src/precoding/precoder.o src/precoding/precoder.c~ models/resources.c README.md", "-u", false},
      /* An unchanged hash keeps its file's date, so make has nothing to link. */
      {"hash_build; touch -t 200001010000 out.c; hash_build; test out.c -ot Makefile.am", "-u", false},
  };
  g_autofree char *plain = hash_after("", "-u");
  CHECK(g_regex_match_simple("sl_build_hash.. = \"[0-9a-f]{12}\";", plain, 0, 0));
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *changed = hash_after(cases[i].change, cases[i].flags);
    test_check(g_str_equal(changed, plain) != cases[i].differs, cases[i].change, __FILE__, __LINE__);
  }
}
