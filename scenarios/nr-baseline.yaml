# Plain NR, to copy as the baseline of a study. See docs/feedback.md
name: nr-baseline
drops: 8
slots: 200
warmup_slots: 200
carrier:
  prbs: 51                    # 20 MHz at 30 kHz
  dmrs: type1                 # in symbols 2 and 11 of a PDSCH of 12, with two CDM groups
antennas: {tx: 4, rx: 4}     # the codebook is one row of tx / 2 positions
link:
  precoder: type1
  precoder_subcarriers: 24    # bundles of 2 PRBs
  layers: adaptive
  receiver: linear            # with the next two, MMSE-IRC
  estimation: lmmse
  interference_covariance: estimated
  mapping: nr
mcs: {table: nr2}
cqi: {table: 2, period_slots: 10, delay_slots: 4}
harq: {combining: incremental}
sweep:
  channel.snr_db: [0, 10, 20, 30]
