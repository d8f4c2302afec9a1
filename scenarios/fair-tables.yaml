# What shaping saves against the best unshaped table, and how much more NR's own rows need.
# The link is that of design.yaml, on channels that the searches never saw.
seed: 2
drops: 500
slots: 1
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874}
output: {timeseries: false}
schemes:
  - {name: unshaped4, mcs: {table: unshaped4}}
  - {name: nr2-4, mcs: {table: nr2-4}}
  - {name: ps4, mcs: {table: ps4}}
sweep:
  mcs.index: [5, 11, 19, 27, 30]
  channel.snr_db: auto
