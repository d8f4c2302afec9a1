# What the shipped curves cover: shapelink calibrate models/curves.yaml > models/curves.csv
schemes:
  - {name: ps, mcs: {table: ps}}
  - {name: ps without the prior, mcs: {table: ps}, link: {detector: mmse}}
  - {name: nr1, mcs: {table: nr1}}
  - {name: nr2, mcs: {table: nr2}}
  - {name: nr3, mcs: {table: nr3}}
  - {name: nr4, mcs: {table: nr4}}
