# The SNR that a fixed MCS needs, by the abstract link and by the bit-true one: see thresholds.csv.
name: abstract-thresholds
drops: 400
slots: 1
carrier: {prbs: 12}
channel: {model: tdl-b, delay_spread_ns: 100}
output: {timeseries: false}
schemes:
  - {name: BGMD shaped}
  - {name: UCD shaped, link: {precoder: ucd}}
  - {name: UCD unshaped, link: {precoder: ucd}, mcs: {table: nr2}}
baseline: UCD unshaped
sweep:
  link.fidelity: [bit-true, abstract]
  mcs.index: [7, 16, 25]
  channel.snr_db: {from: 5, to: 34, step: 1}
