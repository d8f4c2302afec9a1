# The abstract link beside the bit-true one in the settings that strain it most. See docs/abstract-link.md
name: abstract-limits
drops: 10
slots: 300
warmup_slots: 30
carrier: {prbs: 12}
channel: {model: tdl-c, delay_spread_ns: 100, snr_db: 18}
output: {timeseries: false}
schemes:
  - {name: mmse detector, link: {precoder: ucd, detector: mmse}}
  - {name: ess matcher, link: {matcher: ess}}
  - {name: linear receiver, link: {receiver: linear, precoder: svd}}
  - {name: genie-sic, link: {receiver: genie-sic}}
  - {name: incremental, harq: {combining: incremental}, srs: {period_slots: 40}}
  - {name: 300 Hz, channel: {doppler_hz: 300}}
  - {name: 1000 ns, channel: {delay_spread_ns: 1000}}
  - {name: 1 PRB, carrier: {prbs: 1}}
  - {name: 273 PRBs, carrier: {prbs: 273}, antennas: {tx: 2, rx: 1}}
  - {name: 8 layers, carrier: {prbs: 6}, antennas: {tx: 8, rx: 8}, link: {layers: 8}}
  - {name: fdma, carrier: {prbs: 48}, users: 6, antennas: {tx: 2, rx: 2}, scheduler: {access: fdma}}
  - {name: slnr, users: 4, antennas: {tx: 8, rx: 2}, scheduler: {access: slnr}}
  - {name: three cells, network: {sites: 1}, users: 15, link: {layers: adaptive}}
sweep:
  link.fidelity: [bit-true, abstract]
