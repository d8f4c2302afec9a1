# The study of bler.yaml without the antenna correlation that we infer for the paper.
name: bler-uncorrelated
slots: 1
drops: 100
stop: {block_errors: 200, max_drops: 2000}
link: {precoder_subcarriers: 1}
mcs: {qam: 64, code_rate: 0.9258}
srs: {period_slots: 1, delay_slots: 0}
harq: {max_transmissions: 1}
output: {timeseries: false}
schemes:
  - {name: BGMD CB-SIC}
  - {name: UCD CB-SIC, link: {precoder: ucd}}
  - {name: UCD sphere, link: {precoder: ucd, receiver: sphere}, stop: {block_errors: 80, max_drops: 800}}
  - {name: UCD hard SIC, link: {precoder: ucd, receiver: hard-sic}}
  - {name: UCD CB-SIC mmse, link: {precoder: ucd, detector: mmse}}
  - {name: UCD CB-SIC actual power, link: {precoder: ucd, assumed_power: actual}}
baseline: UCD CB-SIC
sweep:
  mcs.nu: [0.05, 0.1]
  channel.snr_db: {from: 17, to: 25, step: 1}
