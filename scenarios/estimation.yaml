# What estimating the channel from DM-RS pilots costs, with and without shaping.
name: estimation
drops: 8
slots: 160
warmup_slots: 40
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874, delay_spread_ns: 100}
output: {timeseries: false}
schemes:
  - {name: BGMD shaped}
  - {name: UCD unshaped, link: {precoder: ucd, detector: mmse}, mcs: {table: nr2}}
baseline: UCD unshaped
sweep:
  link.estimation: [ideal, lmmse, ls]
  channel.snr_db: {from: 10, to: 30, step: 5}
