# The table that design.yaml found, against ps, under link adaptation and on channels that the search never saw.
seed: 2
drops: 12
slots: 150
warmup_slots: 30
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874}
output: {timeseries: false}
schemes:
  - {name: ps}
  - {name: designed, mcs: {table: tables/designed.csv}}
sweep:
  channel.snr_db: {from: 10, to: 40, step: 5}
