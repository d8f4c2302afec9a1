# What a quantised report costs against an ideal one. See docs/feedback.md
name: quantised-cqi
drops: 12
slots: 300
warmup_slots: 200
carrier: {prbs: 24}
link: {layers: adaptive, precoder_subcarriers: 24, fidelity: abstract}
mcs: {table: nr2}
output: {timeseries: false}
schemes: [{name: ideal}, {name: quantised, cqi: {table: 2}}]
sweep:
  link: [{precoder: type1, receiver: linear}, {precoder: svd, receiver: linear}, {precoder: bgmd, receiver: cb-sic}]
  channel.snr_db: [-5, 5, 15, 25]
