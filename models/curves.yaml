# What the shipped curves cover: shapelink calibrate models/curves.yaml > models/curves.csv
schemes:
  - {name: ps, mcs: {table: ps}}
  - {name: ps without the prior, mcs: {table: ps}, link: {detector: mmse}}
  - {name: nr1, mcs: {table: nr1}}
  - {name: nr2, mcs: {table: nr2}}
  - {name: nr3, mcs: {table: nr3}}
  - {name: nr4, mcs: {table: nr4}}
  - {name: nr2-4, mcs: {table: nr2-4}}
  - {name: ps4, mcs: {table: ps4}}
  - {name: ps4 without the prior, mcs: {table: ps4}, link: {detector: mmse}}
  - {name: unshaped4, mcs: {table: unshaped4}}
