# The paper's first study: block error rate at a fixed MCS, with perfect channel knowledge and no HARQ.
name: bler
slots: 1                    # each drop is one independent channel
drops: 100
stop: {block_errors: 200, max_drops: 2000}
channel:
  rx_correlation: 0.3874    # our inference: the paper states none. See docs/paper.md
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
baseline: UCD CB-SIC
sweep:
  mcs.nu: [0.05, 0.1]
  channel.snr_db: {from: 22, to: 32, step: 1}
