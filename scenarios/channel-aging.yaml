# The paper's fourth study: throughput as the soundings behind the precoder grow old, at 11 Hz of Doppler.
name: channel-aging
drops: 12
slots: 160                  # whole SRS periods
warmup_slots: 40
channel:
  rx_correlation: 0.3874    # our inference: the paper states none. See docs/paper.md
schemes:
  - {name: BGMD}
  - {name: UCD, link: {precoder: ucd}}
baseline: UCD
sweep:
  srs.period_slots: [2, 20, 80]
  channel.snr_db: {from: 10, to: 40, step: 5}
