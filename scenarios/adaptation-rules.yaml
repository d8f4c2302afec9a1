# The rules of link adaptation on the default link, at walking speed and at 30 km/h. See docs/adaptation.md
name: adaptation-rules
drops: 12
slots: 400
warmup_slots: 200
output: {timeseries: false}
schemes:
  - {name: olla}
  - {name: olla at 1%, olla: {target_bler: 0.01, step_db: 0.2}}
  - {name: max-throughput, adaptation: {rule: max-throughput}}
  - {name: genie (a bound), adaptation: {rule: genie}}
sweep:
  channel.doppler_hz: [11, 100]
  link.layers: [4, adaptive]
