---
name: "Größe"
seed: 1e3
x-fixed: &fixed {qam: 64QAM, code_rate: 948/1024, nu: 0.05}
carrier: {prbs: 24, tdd_pattern: DDDSU}
channel:
  model: TDL_B
  snr_db: −3 dB
schemes:
  - &first {name: BGMD, mcs: *fixed}
  - <<: *first
    name: UCD
    link: {precoder: ucd, receiver: hard-sic}
sweep:
  srs.period_slots: [2, 20]
  channel.tx_correlation: {from: 0, to: 0.2, step: 0.1}
