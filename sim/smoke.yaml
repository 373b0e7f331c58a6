# Every block once or twice: dithergen regress sim/smoke.yaml
version: 1
count: 1000
blocks:
  - block: [multiplier, averager]
    scheme: [dither, systematic]
    N: 100
  - block: [encoder, recoder]
    format: spread
    N: 20
  - block: [spreader, and-multiplier, mux-averager, counter, permutation, rounder, outer]
    N: 20
  - block: [random, binary-multiplier, binary-outer, matmul]
  - block: circuit
    expr: "avg(a*b, 1-c) * 0.3"
    N: 20
  - block: circuit
    scheme: systematic
    expr: "min(sqrt(a) + abs(b - c), 1) / max(a, b)"
    pipelined: true
    N: 20
  - block: function
    activation: sigmoid
    N: 20
  - block: matvec
    weights: weights.csv
    N: 20
  - block: [rounder, matmul]
    scheme: [nearest, nearest-even, toward-zero, stochastic]
    lanes: 2
    interface: axis
    user-bits: 3
  - block: [rounder, matmul]
    scheme: [dither, systematic]
    order: [shuffled, nested]
    random-bits: 5
    stochastic-mode: b
    N: 8
  - block: rounder
    scheme: [systematic, feedback]
    N: 20
    channels: 3
  - block: matmul
    scheme: feedback
    left-zero: 8
    right-zero: 3
  - block: [converter, mx]
    from: bf16
    to: [e2m1, int8]
  - block: nvfp4
    from: bf16
    scheme: [nearest-even, systematic]
  - block: [rounder, converter, mx]
    stages: 6
    flags: true
  - block: converter
    from: int16
    to: [e4m3, uint8]
  - block: converter
    from: [mxfp4, nvfp4]
    to: e4m3
  - block: [adder, fma, rescale]
    scheme: [nearest-even, systematic]
  - block: dot
    from: [e4m3, nvfp4]
    terms: 4
  - block: [rounder, multiplier, matmul, random]
    reseed: true
  - block: mx
    packets: true
    channels: port
    interface: axis
  - block: shaper
    shaping: [2, hearing]
    rate: 48000
    channels: 2
    count: 20000
  - block: frc
    interface: [native, axis]
  - block: fir
    interface: axis
    lanes: 2
    count: 1000
  - block: conv
    in-channels: 2
    out-channels: 3
    length: 32
    count: 1000
  - block: binary-fir
  - block: binary-conv
    parallel: true
  - block: [multiplier, averager]
    scheme: systematic
    N: 64
    pulses: 4
    length-port: true
  - block: circuit
    expr: "0.3*a - 0.5*b^2"
    bipolar: true
    N: 20
