# What NR's feedback costs: the codebook against SVD and against chance, as reports age. See docs/feedback.md
name: nr-feedback
drops: 12
slots: 300
warmup_slots: 200
carrier: {prbs: 24}
antennas: {tx: 8, rx: 2}
channel: {snr_db: 10}
link: {layers: adaptive, receiver: linear, precoder_subcarriers: 24}
mcs: {table: nr2}
harq: {combining: incremental}
output: {timeseries: false}
schemes:
  - {name: random, link: {precoder: random}}
  - {name: type1, link: {precoder: type1}}
  - {name: svd, link: {precoder: svd}}     # its soundings stay fresh
sweep:
  cqi.table: [ideal, 2]
  cqi.delay_slots: [1, 20, 80]
