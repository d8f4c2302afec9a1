# Two users of two layers each, taking turns or sharing REs under leakage-based precoding, as soundings grow old.
name: mu-mimo-aging
drops: 8
slots: 320
warmup_slots: 60
carrier: {prbs: 24}
antennas: {tx: 8, rx: 2}
channel: {snr_db: 18}
users: 2
schemes:
  - {name: SLNR shaped, scheduler: {access: slnr}}
  - {name: SLNR unshaped, scheduler: {access: slnr}, link: {precoder: ucd, detector: mmse}, mcs: {table: nr2}}
  - {name: TDMA shaped}
  - {name: TDMA unshaped, link: {precoder: ucd, detector: mmse}, mcs: {table: nr2}}
baseline: TDMA unshaped
sweep:
  srs.period_slots: [1, 5, 10, 20, 40, 80]
