carrier: {frequency_ghz: 3.5, bandwidth_mhz: 10}
channel: {correlation: medium-a}
srs: {period_ms: 5}
mcs: {table: nr2, index: 9}
schemes: [{name: A}, {name: B, cqi: {period_ms: 1}}]
baseline: B
sweep:
  channel.speed_kmh: [3, 30:30:90]
  channel.snr_db: auto
