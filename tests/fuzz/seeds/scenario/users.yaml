antennas: {tx: 8}
link: {layers: 2, estimation: lmmse}
scheduler: {policy: proportional-fair, access: slnr}
users:
  - {count: 2, traffic: {model: ftp, rate_mbps: 5}}
  - channel:
      model: {name: two, rows: [{delay_ns: 0, power_db: 0, fading: los}, {delay_ns: 90, power_db: -3}]}
      snr_timetable: [{slot: 0, snr_db: 30}, {slot: 500, snr_db: 15}]
    mcs: {table: {name: own, rows: [{index: 1, qam: 16, code_rate: 0.75, spectral_efficiency: 2.5}]}}
output: {timeseries: no}
