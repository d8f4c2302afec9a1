# The slot that docs/performance.md times: 166,000 coded bits through every stage. Run it with --threads 1.
name: headline
drops: 10
slots: 1000
channel: {snr_db: 23}
mcs: {qam: 64, code_rate: 0.9258, nu: 0.05}
harq: {max_transmissions: 1}
output: {timeseries: false}
