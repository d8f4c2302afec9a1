# Does the shaping gain survive among interfering cells? Seven sites, so 21 cells, with 210 users. See docs/network.md
name: urban-macro
drops: 16
slots: 600
warmup_slots: 1600          # a user is served in one slot of ten, and learns an offset for each rank
users: 210
network: {sites: 7, layout: uma}
channel: {model: tdl-c, delay_spread_ns: 300}
link: {fidelity: abstract, layers: adaptive}
srs: {period_slots: 10}
cqi: {period_slots: 5}
scheduler: {policy: proportional-fair}
output: {timeseries: false}
schemes:
  - {name: BGMD shaped}
  - {name: UCD unshaped, link: {precoder: ucd, detector: mmse}, mcs: {table: nr2}}
baseline: UCD unshaped
