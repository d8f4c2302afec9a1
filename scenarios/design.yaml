# The search behind tables/designed.csv:
#   shapelink design scenarios/design.yaml --out designed.csv
# Each row of ps is a target. Every candidate meets the same drops x slots independent channels.
seed: 1
drops: 500
slots: 1
carrier: {prbs: 24}
channel: {rx_correlation: 0.3874}
link: {precoder: bgmd}
mcs: {table: ps}
