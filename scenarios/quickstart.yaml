# How much throughput an old sounding costs, for the two precoders. A few seconds' worth: hence the narrow carrier.
name: quickstart
drops: 8
slots: 160
warmup_slots: 40
carrier: {prbs: 12}
channel: {snr_db: 22, rx_correlation: 0.3874}
schemes:
  - {name: BGMD}
  - {name: UCD, link: {precoder: ucd}}
baseline: UCD
sweep:
  srs.period_slots: [2, 20, 80]
