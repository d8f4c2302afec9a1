network: {sites: 1, layout: umi}
sweep:
  mcs: [{table: nr2, index: 4}, {qam: 16, code_rate: 0.75}]
  users: [2, [{antennas.rx: 2}, {}]]
  link: {layers: [1, adaptive]}
--set link={decoder: sum-product}
--set sweep.harq.processes=[4,8]
--set schemes=[{name: a}, {name: b, seed: 2}]
--set mcs.index=3
