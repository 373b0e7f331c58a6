version: 1
simulator: builtin
count: 20
blocks:
  - block: [multiplier, averager]
    scheme: systematic
    width: 6
    N: [3, 8]
    bipolar: true
    stimulus-seed: 4
  - block: circuit
    expr: "avg(a, b)"
    length: 5
    reset-active: low
