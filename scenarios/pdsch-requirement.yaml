# PDSCH test 1-2 of TS 38.101-4, as nearly as the model allows: 70% of 0.48 Mbit/s must get through at 0.2 dB with two
# receive antennas, and at -2.9 dB with four. docs/cell.md says what differs.
name: pdsch-requirement
drops: 10
slots: 400
carrier: {prbs: 6, subcarrier_spacing_khz: 15, data_symbols: 11, dmrs_symbols: 1}
antennas: {tx: 2}
channel: {model: tdlc300, doppler_hz: 100}
link: {layers: 1, precoder: identity, precoder_subcarriers: 24, receiver: linear}
mcs: {table: nr1, index: 4}
harq: {processes: 4, combining: incremental}
output: {timeseries: false}
schemes:
  - {name: Estimated channel, link: {estimation: lmmse}}
  - {name: Known channel}
baseline: Known channel
sweep:
  antennas.rx: [2, 4]
  channel.snr_db: {from: -9, to: 2, step: 1}
