# One codeword over unequal layers, where mean information is not enough. See docs/abstract-link.md
name: abstract-svd
drops: 2000
slots: 1
carrier: {prbs: 8}
channel: {rx_correlation: 0.3874}
link: {precoder: svd, receiver: linear}
harq: {max_transmissions: 1}
output: {timeseries: false}
schemes:
  - {name: MCS 9, mcs: {table: nr2, index: 9}}
  - {name: MCS 14, mcs: {table: nr2, index: 14}}
sweep:
  link.fidelity: [bit-true, abstract]
  channel.snr_db: {from: 25, to: 32, step: 1}
