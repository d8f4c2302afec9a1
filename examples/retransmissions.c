/* Counts the retransmissions of a link at three SNRs, and prints them beside its throughput.
 *
 *     cc retransmissions.c $(pkg-config --cflags --libs shapelink) && ./a.out [SCENARIO]
 */
#include <shapelink.h>
#include <stdio.h>

static int count_retransmission(const ShapelinkRow *transmission, void *count) {
  if (shapelink_row_number(transmission, "transmission") > 1)
    ++*(unsigned *)count;
  return 0;
}

static ShapelinkStatus study(ShapelinkSimulation *simulation, const char *path) {
  ShapelinkStatus status = path ? shapelink_load_file(simulation, path)
                                : shapelink_load_string(simulation, "{drops: 2, slots: 50, carrier: {prbs: 6}}");
  for (int snr_db = 10; snr_db <= 30 && status == SHAPELINK_OK; snr_db += 10) {
    unsigned retransmissions = 0;
    shapelink_set_number(simulation, "channel.snr_db", snr_db);
    status = shapelink_run(simulation, count_retransmission, &retransmissions);
    if (status == SHAPELINK_OK)
      printf("%d dB: %u retransmissions\n", snr_db, retransmissions);
    for (size_t point = 0; point < shapelink_result_count(simulation, "summary"); point++) {
      const ShapelinkRow *row = shapelink_result(simulation, "summary", point);
      printf("  %s: %.1f Mbit/s\n", shapelink_row_text(row, "scheme"), shapelink_row_number(row, "throughput_mbps"));
    }
  }
  return status;
}

int main(int argc, char **argv) {
  ShapelinkSimulation *simulation = shapelink_new();
  const ShapelinkStatus status = study(simulation, argc > 1 ? argv[1] : NULL);
  if (status != SHAPELINK_OK)
    fprintf(stderr, "%s\n", shapelink_error(simulation));
  shapelink_free(simulation);
  return (int)status;
}
