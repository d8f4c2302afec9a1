# The paper's third study: the shaped MCS table against NR's table 2, under outer-loop link adaptation.
name: link-adaptation
drops: 16
slots: 200
warmup_slots: 40
channel:
  rx_correlation: 0.3874    # our inference: the paper states none. See docs/paper.md
output: {timeseries: false}
schemes:
  - {name: BGMD shaped}
  - {name: UCD shaped, link: {precoder: ucd}}
  - {name: UCD unshaped, link: {precoder: ucd, detector: mmse}, mcs: {table: nr2}}
baseline: UCD unshaped
sweep:
  channel.snr_db: {from: 10, to: 40, step: 5}
