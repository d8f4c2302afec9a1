version: 0.1.0
name: old
seed: 1
drops: 2
slots: 1
warmup_slots: 0
users: 1
carrier:
  prbs: 1
  subcarrier_spacing_khz: 30
  data_symbols: 12
  dmrs_symbols: 2
  tdd_pattern: none
antennas:
  tx: 2
  rx: 2
channel:
  model: tdl-a
  snr_db: 25
  snr_timetable: none
  delay_spread_ns: 30
  doppler_hz: 11
  tx_correlation: 0
  rx_correlation: 0
link:
  layers: 2
  precoder: bgmd
  precoder_subcarriers: 12
  power_loading: equal
  detector: map
  assumed_power: uniform
  receiver: cb-sic
  sphere_max_nodes: 10000
  mapping: lc
  matcher: ccdm
  matcher_block_length: auto
  decoder: int8
  decoder_iterations: 25
  estimation: ideal
  fidelity: bit-true
mcs:
  table: nr1
  index: 12
srs:
  period_slots: 2
  delay_slots: 1
  snr_db: ideal
cqi:
  period_slots: 2
  delay_slots: 1
harq:
  processes: 16
  max_transmissions: 4
  feedback_slots: 4
  combining: chase
olla:
  target_bler: 0.1
  step_db: 0.5
scheduler:
  policy: round-robin
  access: tdma
  max_users: 4
  group_prbs: 4
  window_ms: 1000
traffic:
  model: full-buffer
  rate_mbps: 10
  packet_bytes: 1500
  queue_packets: 1000
network:
  sites: none
  layout: uma
  site_distance_m: 500
  frequency_ghz: 3.5
  downtilt_deg: 12
  wrap_around: true
  tx_power_dbm: 46
  noise_figure_db: 9
  interferers: 2
  bit_true_cell: none
stop:
  block_errors: none
  relative_error: none
  max_drops: none
output:
  timeseries: false
schemes:
  - {name: BGMD}
  - {name: UCD, link: {precoder: ucd}}
