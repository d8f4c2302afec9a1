# The paper's second study: the rate that the detector's LLRs claim (empirical_mbps), beside the rate that they can
# really carry (gmi_mbps). The paper's CB-SIC curves match perfect cancellation, which genie-sic gives.
name: empirical-throughput
slots: 1
drops: 100
channel:
  rx_correlation: 0.3874    # our inference: the paper states none. See docs/paper.md
link: {precoder: ucd, precoder_subcarriers: 1}
mcs: {qam: 64, code_rate: 0.9258}
srs: {period_slots: 1, delay_slots: 0}
harq: {max_transmissions: 1}
output: {timeseries: false}
schemes:
  - {name: BGMD CB-SIC, link: {precoder: bgmd}}
  - {name: UCD CB-SIC}
  - {name: UCD CB-SIC mmse, link: {detector: mmse}}
  - {name: UCD sphere, link: {receiver: sphere}}
  - {name: Identity sphere, link: {precoder: identity, receiver: sphere}}
  - {name: BGMD genie, link: {precoder: bgmd, receiver: genie-sic}}
  - {name: UCD genie, link: {receiver: genie-sic}}
  - {name: UCD genie mmse, link: {receiver: genie-sic, detector: mmse}}
baseline: UCD CB-SIC
sweep:
  mcs.nu: [0.05, 0.1]
  channel.snr_db: {from: 12, to: 32, step: 2}
