#include "campaign/journal.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "support/program.h"
#include "support/test.h"

static uint64_t bits_of(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static bool reads_back(double value) {
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  sl_put_number(bytes, value);
  SlCursor cursor = {bytes->data, bytes->len};
  const double read = sl_get_number(&cursor);
  return bits_of(read) == bits_of(value) && cursor.left == 0 && !cursor.failed;
}

TEST(numbers_read_back_exactly) {
  const double edges[] = {0, -0.0, 1, -1, 125, 126, 0.1, 0.1F, 0x1p53 - 1, 0x1p53, 1e300, 5e-324, -INFINITY, NAN};
  for (size_t i = 0; i < G_N_ELEMENTS(edges); i++)
    CHECK(reads_back(edges[i]));
  SlRandom random = test_random(1);
  for (int i = 0; i < 1000; i++) {
    const double value = ldexp(sl_random_normal(&random), i % 200 - 100);
    CHECK(reads_back(value) && reads_back((float)value) && reads_back(floor(value)));
  }
}

TEST(a_drop_has_the_documented_bytes) {
  static SlTally tallies[2];
  tallies[0].count[0] = 300;
  tallies[0].count[3] = 0.5;
  tallies[0].count[200] = 0.1;
  const uint8_t expected[] = {7, 1,    0xae, 0x02, 4,    1,    0,    0,    0,    0x3f, 0xc9, 0x01,
                              0, 0x9a, 0x99, 0x99, 0x99, 0x99, 0x99, 0xb9, 0x3f, 0,    0};
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  sl_put_drop(bytes, 7, tallies, 2);
  CHECK(bytes->len == sizeof expected && memcmp(bytes->data, expected, sizeof expected) == 0);

  static SlTally read[2];
  for (size_t size = 0; size <= sizeof expected; size++) {
    SlCursor cursor = {expected, size};
    sl_get_drop(&cursor, read, 2);
    CHECK(cursor.failed == (size < sizeof expected));
  }
  for (size_t count = 0; count < SL_COUNT_END; count++)
    CHECK(read[0].count[count] == tallies[0].count[count] && read[1].count[count] == 0);
}

enum { BATCHES = 3 };
static const char identity[] = "seed: 7\n";

/* Batch n is drop n, with one chunk. `ends` are the file's size after each. */
static void write_journal(const char *folder, gssize *ends) {
  g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
  g_autoptr(GBytes) bytes = g_bytes_new_static("payload", 7);
  sl_journal_add_build(journal, "9.9 (avx2)");
  CHECK(sl_journal_begin(journal, (SlShard){1, 3}, NULL) && sl_journal_put_point(journal, identity, NULL));
  for (uint32_t drop = 0; drop < BATCHES; drop++) {
    g_autoptr(SlBatch) batch = sl_batch_new((SlDrops){drop, drop + 1}, true);
    SlChunk chunk;
    CHECK(sl_journal_put_chunk(journal, bytes, &chunk, NULL));
    g_array_append_val(batch->chunks, chunk);
    batch->tallies = g_bytes_ref(bytes);
    CHECK(sl_journal_put_batch(journal, sl_journal_key(identity), batch, NULL));
    ends[drop] = test_file_size(folder, SL_JOURNAL_FILE);
  }
  CHECK(sl_journal_finish(journal, NULL));
}

/* What is left must be the batches that end before the damage, and the journal must take new records after them. */
static void check_recovery(const char *folder, const char *data, gssize size, gssize damage, const gssize *ends) {
  test_file_write_bytes(folder, SL_JOURNAL_FILE, data, size);
  g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
  CHECK(sl_journal_load(journal, NULL) && !journal->finished);
  CHECK(sl_journal_begin(journal, (SlShard){4, 5}, NULL) && sl_journal_load(journal, NULL));
  CHECK_EQUAL(journal->shard.index, 4);

  size_t whole = 0;
  while (whole < BATCHES && ends[whole] <= damage)
    whole++;
  const SlExtents stored = sl_journal_find(journal, sl_journal_key(identity));
  CHECK_EQUAL(stored.count, whole);
  for (size_t i = 0; i < stored.count; i++) {
    g_autoptr(SlBatch) batch = sl_journal_get_batch(journal, &stored.at[i], NULL);
    g_autoptr(GBytes) rows = sl_journal_get_chunk(journal, &g_array_index(batch->chunks, SlChunk, 0), NULL);
    CHECK(batch->drops.first == i && g_bytes_get_size(rows) == 7 && g_bytes_equal(rows, batch->tallies));
  }
}

TEST(a_journal_survives_a_cut_or_a_flipped_bit_anywhere) {
  g_autoptr(TestFolder) folder = test_folder_new();
  gssize ends[BATCHES];
  write_journal(folder, ends);
  g_autofree char *data = test_file_read(folder, SL_JOURNAL_FILE);
  const gssize size = test_file_size(folder, SL_JOURNAL_FILE);
  const gssize header_end = strchr(data, '\n') + 1 - data;
  for (gssize at = 0; at < size; at++) {
    check_recovery(folder, data, at, at, ends);
    data[at] ^= 1;
    if (at >= header_end)
      check_recovery(folder, data, size, at, ends);
    data[at] ^= 1;
  }
}

TEST(a_journal_remembers_its_run) {
  g_autoptr(TestFolder) folder = test_folder_new();
  gssize ends[BATCHES];
  write_journal(folder, ends);
  g_autoptr(SlJournal) journal = sl_journal_open(folder, false, NULL);
  CHECK(sl_journal_load(journal, NULL) && journal->finished);
  CHECK(journal->shard.index == 1 && journal->shard.count == 3);
  CHECK(journal->builds->len == 1 && strcmp(journal->builds->pdata[0], "9.9 (avx2)") == 0);
  g_autofree char *stored = sl_journal_get_point(journal, &g_array_index(journal->points, SlStoredPoint, 0), NULL);
  CHECK(g_strcmp0(stored, identity) == 0);
  CHECK_EQUAL(sl_journal_find(journal, sl_journal_key("seed: 8\n")).count, 0);
}

TEST(another_format_is_refused_and_left_alone) {
  const char *const cases[][2] = {{"shapelink journal 3\nmore", "later release"}, {"notes", "not a shapelink journal"}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(TestFolder) folder = test_folder_new();
    test_file_write(folder, SL_JOURNAL_FILE, cases[i][0]);
    g_autoptr(SlJournal) journal = sl_journal_open(folder, true, NULL);
    g_autoptr(GError) error = NULL;
    if (CHECK(!sl_journal_load(journal, &error) && error->code == SL_ERROR_INPUT))
      CHECK_CONTAINS(error->message, cases[i][1]);
    CHECK_EQUAL(test_file_size(folder, SL_JOURNAL_FILE), strlen(cases[i][0]));
  }
}
