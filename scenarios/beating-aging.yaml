# Cures for old soundings, on the paper's link at 11 Hz of Doppler. See docs/adaptation.md
name: beating-aging
drops: 16
slots: 320                  # whole SRS periods
warmup_slots: 160
channel: {rx_correlation: 0.3874, snr_db: 25}
output: {timeseries: false}
schemes:
  - {name: Paper}
  - {name: Adaptive rank, link: {layers: adaptive}}
  - {name: Prediction, srs: {prediction: wiener}}
  - {name: MCS per layer, link: {mcs_per_layer: true}}
  - {name: "MCS per layer, no precoder", link: {mcs_per_layer: true, precoder: identity}}
sweep:
  srs.period_slots: [2, 10, 20, 40, 80]
