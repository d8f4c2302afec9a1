# What is left of BGMD's lead over UCD once aging is cured. See docs/adaptation.md
name: bgmd-lead
drops: 16
slots: 160
warmup_slots: 160
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874, snr_db: 25}
output: {timeseries: false}
schemes:
  - {name: UCD, link: {precoder: ucd}}
  - {name: BGMD}
sweep:
  link.layers: [4, adaptive]
  link.mcs_per_layer: [false, true]
  srs.prediction: [none, wiener]
  srs.period_slots: [2, 20, 80]
