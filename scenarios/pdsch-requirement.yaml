# Seven FDD tests of the PDSCH in TS 38.101-4. Each must reach 70% of its peak throughput, which is a block in every
# slot, at the SNR given here. docs/nr-requirements.md has the results, and says what differs from the standard's set-up.
name: pdsch-requirement
drops: 100
slots: 40
warmup_slots: 12
carrier: {prbs: 52, subcarrier_spacing_khz: 15, dmrs: type1, dmrs_cdm_groups: 1, evm_pct: 6}
antennas: {tx: 2, rx: 2}
channel: {model: tdla30, doppler_hz: 10}
link: {layers: 1, precoder: random, precoder_subcarriers: 24, receiver: linear, estimation: lmmse}
mcs: {table: nr1, index: 4}
harq: {processes: 4, combining: incremental}
output: {timeseries: false}
schemes:
  - name: 1-1, 2 Rx
    carrier: {dmrs_symbols: 3}
    channel: {model: tdlb100, doppler_hz: 400, snr_db: -0.8}
    link: {precoder_subcarriers: 48}
    drops: 20
  - name: 1-2, 2 Rx
    carrier: {prbs: 6}
    channel: {model: tdlc300, doppler_hz: 100, snr_db: 0.2}
    slots: 200
  - name: 1-2, 4 Rx
    carrier: {prbs: 6}
    antennas: {rx: 4}
    channel: {model: tdlc300, doppler_hz: 100, snr_db: -2.9}
    slots: 200
  - name: 1-3, 2 Rx
    carrier: {evm_pct: 3}
    channel: {snr_db: 24.6}
    mcs: {table: nr2, index: 24}
  - name: 2-1, 2 Rx
    channel: {snr_db: 19.4}
    link: {layers: 2}
    mcs: {index: 19}
  - name: 3-1, 2 Rx
    channel: {correlation: medium, snr_db: 17.6}
    link: {layers: 2, receiver: sphere}
    mcs: {index: 13}
  - name: 4-1, 4 Rx
    carrier: {dmrs_cdm_groups: 2}
    antennas: {tx: 4, rx: 4}
    channel: {snr_db: 15.6}
    link: {layers: 4}
    mcs: {index: 13}
    drops: 40
