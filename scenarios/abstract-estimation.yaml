# The abstract link against real bits, with an estimated channel. docs/cell.md has the results.
name: abstract-estimation
drops: 12
slots: 200
warmup_slots: 50
carrier: {prbs: 8}
output: {timeseries: false}
schemes:
  - {name: Real bits}
  - {name: Abstract, link: {fidelity: abstract}}
sweep:
  link: [{estimation: lmmse}, {estimation: lmmse, interference_covariance: estimated}]
  carrier.dmrs: [combs, type1]
  channel.model: [tdl-a, tdlc300]
  channel.snr_db: [0, 10, 25]
