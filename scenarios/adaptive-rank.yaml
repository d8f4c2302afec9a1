# BGMD's lead over UCD at a low SNR, with the layers forced and with the rank left free. See docs/paper.md
name: adaptive-rank
drops: 12
slots: 200
warmup_slots: 40
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874, snr_db: 10}
schemes:
  - {name: UCD, link: {precoder: ucd}}
  - {name: BGMD}
sweep:
  link.layers: [4, 3, 2, adaptive]
