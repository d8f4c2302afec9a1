# Two other ways to run the UCD baseline of bler.yaml: with the mmse detector, and told the shaped symbols' real power.
name: bler-baselines
slots: 1
drops: 100
stop: {block_errors: 200, max_drops: 2000}
channel: {rx_correlation: 0.3874}
link: {precoder: ucd, precoder_subcarriers: 1}
mcs: {qam: 64, code_rate: 0.9258}
srs: {period_slots: 1, delay_slots: 0}
harq: {max_transmissions: 1}
output: {timeseries: false}
schemes:
  - {name: UCD CB-SIC mmse, link: {detector: mmse}}
  - {name: UCD CB-SIC actual power, link: {assumed_power: actual}}
sweep:
  mcs.nu: [0.05, 0.1]
  channel.snr_db: {from: 22, to: 29, step: 1}
