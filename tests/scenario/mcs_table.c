/* MCS tables as people have them. */
#include "scenario/mcs_table.h"
#include "scenario/support.h"

/* The rows, or else the error. */
static const char *read_path(const char *path) {
  g_autoptr(GError) error = NULL;
  g_autofree SlMcsTable *table = sl_mcs_table_read(path, NULL, &error);
  GString *text = g_string_new(error ? error->message : "");
  if (table)
    sl_mcs_rows_write(text, table, "");
  return keep(g_string_free(text, FALSE));
}

static const char *read_table(const char *csv) {
  return read_path(scratch_file("t.csv", csv, -1));
}

static const char *warnings_of(const char *csv) {
  g_auto(GStrv) warnings = NULL;
  g_autofree SlMcsTable *table = sl_mcs_table_read(scratch_file("t.csv", csv, -1), &warnings, NULL);
  CHECK(table != NULL);
  return keep(g_strjoinv("\n", warnings));
}

/* Of the last row. */
static double nu_of(const char *csv) {
  g_autofree SlMcsTable *table = sl_mcs_table_read(scratch_file("t.csv", csv, -1), NULL, NULL);
  return table ? table->rows[table->count - 1].nu : -1;
}

static const char two_rows[] =
    "[{index: 0, qam: 4, code_rate: 0.5, nu: 0},{index: 1, qam: 64, code_rate: 0.75, nu: 0.05}]";

TEST(every_way_of_saving_a_table_gives_the_same_rows) {
  static const char *const files[] = {
      "index,qam,code_rate,nu\n0,4,0.5,0\n1,64,0.75,0.05\n",
      "index;qam;code_rate;nu\r\n0;4;0,5;\r\n1;64;0,75;0,05",
      "index\tqam\tcode_rate\tnu\n0\t4\t0,5\t–\n1\t64\t0,75\t5E-02\n",
      "sep=;\n\"Index\";\"QAM\";\"Code rate\";\"Nu\"\n0;4;50%;0\n1;64;75 %;0.05\n",
      " NU , Code Rate , Modulation, MCS Index\n0.05, 3/4, 64-QAM, 1.0\n, 1/2, QPSK, 0\n",
      "Our MCS table, 2nd try\n,,,,\n,index,qam,rate_x1024,ν\n\n,0,4,512,0\n,,,,\n,1,64,768,\"0,05\"\n\nSource: us\n",
      "index,note,qam,code_rate,nu,,\n0,\"a, \"\"b\"\"\nc\",4,0.5,0,,\n#2,,16,0.5,0\n1,,64,0.75,0.05,,\n",
      "MCS,index,Modulation,qam,code_rate,Rate (Mbps),nu\na,0,low,4,0.5,12,0\nb,1,high,64,0.75,80,0.05\n",
      "# index,qam,code_rate,nu\n0.0e+00,4.0e+00,5.0e-01,0.0e+00\n1.0e+00,6.4e+01,7.5e-01,5.0e-02\n",
      "index,Qm,Target code rate R x [1024],nu,Spectral efficiency (bit/s/Hz)\n0,2,512,0,1\n1,6,768,0.05,3.77\n",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
    CHECK_TEXT(read_table(files[i]), two_rows);
  CHECK_TEXT(read_path(encoded_file("t.csv", FORMAT("\uFEFF%s", files[2]), "UTF-16LE")), two_rows);
  CHECK_TEXT(read_path(encoded_file("t.csv", FORMAT("Größe\n%s", files[2]), "WINDOWS-1252")), two_rows);
  CHECK_TEXT(read_table(FORMAT("\uFEFF%s", files[0])), two_rows);
  CHECK_TEXT(read_path("NR2"), read_path("nr2"));
  CHECK_TEXT(read_path(keep(test_source_path("models/mcs/ps.csv"))), read_path("ps"));
}

TEST(published_headings_are_understood) {
  static const char *const files[] = {
      "MCS,Modulation,Code rate,Shaping parameter ν\n0,QPSK,0.5,0\n1,64QAM,0.75,0.05",
      "MCS,Modulation (Qm),Code rate (R),$\\nu$\n0,2,512/1024,0\n1,6,768/1024,0.05",
      "MCS Index,Modulation Order,Target code Rate R x [1024],MB parameter\n0,2,512,\n1,6,768,0.05",
      "MCS Index,Modulation Order,R*1024,nu\n0,4,512,N/A\n1,64,768,0.05",
      "CQI index,modulation,code rate x 1024,nu,efficiency\n0,QPSK,512,,1.0000\n1,64QAM,768,0.05,3.7739",
      "\"MCS Index\nI_MCS\"\t\"Modulation Order\n Qm\"\tRate\tnu\n0\t2\t0.5\n1\t6\t0.75\t0.05",
      "MCS,Modulation,Code rate,Shaping\nindex,(bits/symbol),x 1024,\n0,2,512,0\n1,6,768,0.05",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    CHECK_TEXT(read_table(files[i]), two_rows);
    CHECK_TEXT(warnings_of(files[i]), "");
  }
  CHECK_CONTAINS(read_table("MCS,Modulation order,Rate\n10,4,0.5"), "t.csv:2: modulation_order: 4 could be QPSK or 16");
  CHECK_CONTAINS(read_table("MCS,Modulation order,Rate\n0,2,0.5\n1,16,0.5"),
                 "t.csv:3: modulation_order: \"16\" is not");
  CHECK_CONTAINS(read_table("MCS,Modulation (log2 M),Rate\n10,4,0.5"), "qam: 16");
  CHECK_CONTAINS(read_table("MCS,Qm,Rate\n0,2,120"), "t.csv:2: code_rate: 120 is above 1; head the column rate_x1024");
  CHECK_CONTAINS(read_table("MCS,Alphabet,Rate\n0,4,0.5"),
                 "t.csv:1: a column is missing (not understood: \"Alphabet\")");
}

TEST(pasted_tables_are_read) {
  static const char *const files[] = {
      "index qm rate_x1024 nu\n0 2 512 -\n1 6 768 0.05",
      "# index qam code_rate nu\n0.0e+00 4.0e+00 5.0e-01 0.0e+00\n1.0e+00 6.4e+01 7.5e-01 5.0e-02\n",
      "MCS Index Modulation Order Qm Target code Rate R x [1024] nu\n0 2 512 0\n1 6 768 0,05",
      " MCS  Modulation  Code rate  nu\n ---  ---  ---\n   0  QPSK   1 / 2  0\n   1  64 QAM 75 %   0.05\n",
      "| **MCS** | Q<sub>m</sub> | `R` | ν |\n|:--|--:|:-:|---|\n| 0 | 2 | 1/2 | |\n| **1** | 6 | 3/4 | 0.05 |\n",
      "index,0,1\nqam,4,64\ncode_rate,0.5,0.75\nnu,,0.05",
      "index,qam,code_rate,nu\n0,4,0.5,0\n\nindex,qam,code_rate,nu\n1,64,0.75,0.05\n",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    CHECK_TEXT(read_table(files[i]), two_rows);
    CHECK_TEXT(warnings_of(files[i]), "");
  }
  CHECK_CONTAINS(read_table("index qam code_rate nu se\n0 4 0.5 0 1\n1 16 0.75 2.5"),
                 ":3: 4 cells under a header of 5");
  CHECK_CONTAINS(read_table("index,0,1\nqam,4,32\ncode_rate,0.5,0.75"), "t.csv:2: qam: \"32\" is not allowed");
}

TEST(reserved_rows_are_left_out_with_a_warning) {
  const char *nr = "MCS,Qm,R x 1024,nu\n0,2,512\n1,6,768,0.05\n29,2,reserved\n30,4,Reserved\n";
  const char *cqi = "CQI modulation rate nu\n9 out of range\n0 QPSK 0.5 0\n1 64QAM 0.75 0.05\n";
  CHECK_TEXT(read_table(nr), two_rows);
  CHECK_CONTAINS(warnings_of(nr), "left out what is reserved or out of range, in lines 4, 5");
  CHECK_TEXT(read_table(cqi), two_rows);
  CHECK_CONTAINS(warnings_of(cqi), "in line 2");
  CHECK_TEXT(read_table("index,qam,code_rate,nu,note\n0,4,0.5,0,reserved\n1,64,0.75,0.05"), two_rows);
}

TEST(whatever_is_ignored_is_named) {
  CHECK_CONTAINS(warnings_of("index,CQI,qam,code_rate,SNR (dB)\n0,1,4,0.5,3"),
                 "t.csv:1: ignored the columns \"CQI\", \"SNR (dB)\"");
  CHECK_CONTAINS(warnings_of("index;qam;code_rate\n0;16;0,75;0,05"), "ignored the column 4 (no heading)");
  CHECK_CONTAINS(warnings_of("index,qam,code_rate,nu (x100)\n0,16,0.75,5"), "read \"nu (x100)\" as nu, and ignored");
  CHECK_CONTAINS(warnings_of("nu = 0.05\nindex,qam,code_rate\n0,16,0.75"), "t.csv:1: ignored the line \"nu = 0.05\"");
  CHECK_CONTAINS(warnings_of("index,qam,code_rate\n1,16,0.75\nQPSK rows\n0,4,0.5"), "t.csv:3: ignored the line");
  CHECK_CONTAINS(warnings_of("index Needed SNR qam code_rate\n0 3.5 4 0.5"), "ignored the column \"Needed SNR\"");
  CHECK_TEXT(warnings_of("sep=;\n# ours\nindex;qam;code_rate;;\n0;4;0,5;;\n\n# 1;4;0,6\n"), "");
}

TEST(a_second_table_is_refused_by_name) {
  CHECK_CONTAINS(read_table("index,qam,rate\n0,4,0.5\n1,4,0.6\nUplink\n0,4,0.1"), ":4: a second table, \"Uplink\", st");
  CHECK_CONTAINS(read_table("index,qam,rate\n0,4,0.5\n\nShaped\nindex,qam,rate,nu\n1,16,0.75,0.1"),
                 ":4: a second table, \"Shaped\"");
}

TEST(an_efficiency_sets_nu_and_says_so) {
  const char *csv = "index,qam,code_rate,spectral_efficiency\n11,64,948/1024,5.55\n12,16,3/4,2.5\n13,64,3/4,2.5703\n";
  CHECK_NEAR(nu_of(csv), 0.12701, 1e-5);
  CHECK_CONTAINS(warnings_of(csv), "t.csv:1: shaped index 12, 13 to reach spectral_efficiency");
  CHECK_EQUAL(count_lines(warnings_of(csv)), 1);
  static const char *const shaped[] = {"64,822/1024,4.80", "64,0.7,4", "64,0.8,4.6", "16,0.75,2.99", "64,0.93,5.54"};
  for (size_t i = 0; i < G_N_ELEMENTS(shaped); i++)
    CHECK(nu_of(FORMAT("index,qam,code_rate,se\n0,%s", shaped[i])) > 0);
}

TEST(rounding_never_shapes_a_row) {
  const SlMcsTable *nr = sl_mcs_table_builtin("nr2");
  for (int rate_decimals = 2; rate_decimals <= 4; rate_decimals++)
    for (int decimals = 1; decimals <= 4; decimals++) {
      g_autoptr(GString) csv = g_string_new("index,qm,code_rate,se\n");
      for (const SlMcs *row = nr->rows; row < nr->rows + nr->count; row++)
        g_string_append_printf(csv, "%u,%u,%.*f,%.*f\n", row->index, row->qm, rate_decimals, row->code_rate, decimals,
                               row->qm * row->code_rate);
      g_autofree SlMcsTable *table = sl_mcs_table_read(scratch_file("t.csv", csv->str, -1), NULL, NULL);
      for (uint32_t i = 0; i < nr->count; i++)
        CHECK(table && table->rows[i].nu == 0);
    }
  CHECK_EQUAL(nu_of("MCS,Qm,R x 1024,SE\n25,6,822,4.8"), 0);
  CHECK_EQUAL(nu_of("MCS,Qm,Rate,SE\n25,6,93%,55.547e-1"), 0);
  CHECK_CONTAINS(warnings_of("MCS,Qm,R x 1024,SE\n25,6,822,4.8"), "left index 25 unshaped");
}

TEST(every_bad_row_is_named_with_its_reason) {
  const char *faults = read_table("index,qam,code_rate,nu,spectral_efficiency\n"
                                  "0,32,0.5\n1,64,0.5,0.1\n2,4,0.9,0.1\n3,16,3-Apr\n4,16,0.75,,3.5\n"
                                  "5,64,0.75,0.05,4.5\n6,4,0.5\n6,4,0.6\n#REF!,4,0.5\n7,4,\n8,16,0,75,0,05\n");
  static const char *const expected[] = {":2: qam: \"32\" is not allowed",
                                         ":3: index 1: shaped 64-QAM needs a code rate above 2/3",
                                         ":4: index 2: QPSK",
                                         ":5: code_rate: \"3-Apr\" is not a number",
                                         ":6: index 4: this QAM order and code rate carry at most",
                                         ":7: index 5: spectral_efficiency is 4.5, but nu 0.05 gives 3.7739",
                                         ":9: index: 6 is repeated",
                                         ":10: index: \"#REF!\"",
                                         ":11: code_rate is missing",
                                         ":12: 6 cells under a header of 5"};
  for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
    CHECK_CONTAINS(faults, expected[i]);
}

TEST(a_bad_table_is_named_with_its_cause) {
  CHECK_CONTAINS(read_table(""), "t.csv:1: no header row");
  CHECK_CONTAINS(read_table("index,qam,code_rate\n"), "no rows");
  CHECK_CONTAINS(read_table("Title\nindex,qam\n0,4\n"), "t.csv:2: a column is missing; expected code_rate");
  CHECK_CONTAINS(read_table("index,qam,Code rate,code_rate\n0,4,0.5,0.5\n"), "columns 3 and 4 both give it");
  CHECK_CONTAINS(read_table("index,qam,code_rate,spectral_eficiency\n0,16,0.75,2\n"), "did you mean spectral_eff");
  CHECK_CONTAINS(read_table("index,qam,code_rate,rate_x1024\n0,4,0.5,120\n"), "disagrees with code_rate");
  CHECK_CONTAINS(read_table("index,qam,code_rate,note\n0,4,0.5,\"open\n1,4,0.6\n"), "t.csv:2: a quote opens");
  CHECK_CONTAINS(read_table("PK\3\4"), "workbook");
  CHECK_CONTAINS(read_path("nr9"), "ps, nr1, nr2, nr3, nr4, nr2-4, ps4 or unshaped4");
  g_autoptr(GString) rows = g_string_new("index,qam,code_rate\n");
  for (int i = 0; i <= SL_MAX_MCS_ROWS; i++)
    g_string_append_printf(rows, "%d,4,0.5\n", i);
  CHECK_CONTAINS(read_table(rows->str), ":258: the table has more than the limit of 256 rows");
}
