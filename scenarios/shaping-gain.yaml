# What shaping gains on AWGN at about 4 bits per symbol, and how much of it short matcher blocks give back.
# The number is the amplitudes per matcher block. Each nu brings the payload within 0.4% of the uniform 6888 bits.
name: shaping-gain
slots: 1
drops: 100
stop: {block_errors: 60, max_drops: 1500}
carrier: {prbs: 12}
antennas: {tx: 1, rx: 1}
channel: {model: awgn}
mcs: {qam: 64, code_rate: 0.8}
harq: {max_transmissions: 1}
output: {timeseries: false}
schemes:
  - {name: Uniform, mcs: {code_rate: 2/3}}
  - {name: CCDM 3456, mcs: {nu: 0.0532}}
  - {name: CCDM 64, mcs: {nu: 0.038}, link: {matcher_block_length: 64}}
  - {name: ESS 256, mcs: {nu: 0.052}, link: {matcher: ess, matcher_block_length: 256}}
  - {name: ESS 64, mcs: {nu: 0.05}, link: {matcher: ess, matcher_block_length: 64}}
sweep:
  channel.snr_db: {from: 12.2, to: 14.4, step: 0.1}
