# The abstract link beside the bit-true one, on the same channels. Its curves were made on AWGN alone.
name: abstract-check
drops: 18
slots: 280
warmup_slots: 40
carrier: {prbs: 24}
channel: {model: tdl-b, delay_spread_ns: 150, rx_correlation: 0.3874}
output: {timeseries: false}
schemes:
  - {name: BGMD shaped}
  - {name: UCD shaped, link: {precoder: ucd}}
  - {name: UCD unshaped, link: {precoder: ucd}, mcs: {table: nr2}}    # without shaping, BGMD is UCD
baseline: UCD unshaped
sweep:
  link.fidelity: [bit-true, abstract]
  srs.period_slots: [4, 50]
  channel.snr_db: {from: 5, to: 40, step: 5}
