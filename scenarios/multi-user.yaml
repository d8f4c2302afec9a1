# Does the shaping gain survive in a cell? Four users from its edge to its centre, under each scheduler.
name: multi-user
drops: 5
slots: 2000                 # proportional fair needs many fades to learn what is good for a user
warmup_slots: 600
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874, delay_spread_ns: 100}
link: {layers: adaptive}
users:
  - {channel: {snr_db: 6}}
  - {channel: {snr_db: 13}}
  - {channel: {snr_db: 20}}
  - {channel: {snr_db: 27}}
schemes:
  - {name: BGMD shaped}
  - {name: UCD unshaped, link: {precoder: ucd, detector: mmse}, mcs: {table: nr2}}
baseline: UCD unshaped
sweep:
  scheduler.policy: [round-robin, proportional-fair, max-rate]
