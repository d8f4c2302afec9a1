# Test 1-2 of scenarios/pdsch-requirement.yaml over the SNR, for receivers that are told more or less. It is passed at
# 0.336 Mbit/s. docs/nr-requirements.md has the results.
name: pdsch-test-1-2
drops: 20
slots: 400
warmup_slots: 12
carrier: {prbs: 6, subcarrier_spacing_khz: 15, dmrs: type1, dmrs_cdm_groups: 1, evm_pct: 6}
antennas: {tx: 2}
channel: {model: tdlc300, doppler_hz: 100}
link: {layers: 1, precoder: random, precoder_subcarriers: 24, receiver: linear}
mcs: {table: nr1, index: 4}
harq: {processes: 4, combining: incremental}
output: {timeseries: false}
schemes:
  - {name: Known channel}
  - {name: Estimated channel, link: {estimation: lmmse}}
  - {name: Estimated channel and covariance, link: {estimation: lmmse, interference_covariance: estimated}}
sweep:
  antennas.rx: [2, 4]
  channel.snr_db: {from: -8, to: -2, step: 0.5}
