# Where the shaping gain ends: the cell of multi-user.yaml at 30 km/h, and with NR's usual transceiver. See docs/cell.md
name: shaping-limits
drops: 8
slots: 800
warmup_slots: 3200          # each user learns an offset for each rank, and at 97 Hz they are large
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874, delay_spread_ns: 100}
link: {layers: adaptive}
srs: {period_slots: 10}
cqi: {period_slots: 5}
users:
  - {channel: {snr_db: 6}}
  - {channel: {snr_db: 13}}
  - {channel: {snr_db: 20}}
  - {channel: {snr_db: 27}}
schemes:
  - {name: unshaped, mcs: {table: nr2}}
  - {name: shaped}
sweep:
  link: [{precoder: bgmd, receiver: cb-sic}, {precoder: svd, receiver: linear}]
  channel.doppler_hz: [11, 97]    # 3.4 and 30 km/h at 3.5 GHz
