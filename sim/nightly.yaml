# Every block and scheme at awkward sizes: dithergen regress sim/nightly.yaml
version: 1
count: 3000
blocks:
  - block: [multiplier, averager]
    scheme: &all [stochastic, deterministic, dither, systematic, sobol]
    width: [1, 8, 17, 32]
    N: [1, 3, 100, 256]
  - block: [multiplier, averager]
    scheme: *all
    width: 9
    N: [2, 33]
    bipolar: true
    entropy: port
    reset: async
    reset-active: low
  - block: [multiplier, averager]
    scheme: *all
    width: 32
    N: [1048575, 1048576]
    count: 4
  - block: encoder
    scheme: *all
    format: [unary, spread]
    width: [2, 13]
    N: [2, 31, 255]
  - block: [spreader, counter, and-multiplier, permutation]
    N: [1, 2, 3, 100, 255, 256]
  - block: permutation
    order: [identity, bit-reversal]
    N: [1, 64]
  - block: recoder
    format: [unary, spread]
    N: [1, 2, 100, 256]
  - block: mux-averager
    scheme: &four [stochastic, deterministic, dither, systematic]
    N: [1, 7, 64]
  - block: [random, binary-multiplier]
    width: [1, 8, 32]
  - block: rounder
    scheme: &roundings [nearest, nearest-even, stochastic, dither, systematic, feedback]
    width: [4, 32]
    bits: [1, 4]
    N: [1, 100, 256]
    signed: [false, true]
    count: 50000
  - block: matmul
    scheme: *roundings
    variant: [per-product, left-once, separate]
    N: [5, 32]
    cols: 7
    lanes: [1, 6]
    signed: true
    count: 500
  - block: matmul
    scheme: *roundings
    variant: [per-product, left-once, separate]
    bits: 1
    N: 1
    cols: [1, 3]
    reset: async
  - block: rounder
    scheme: toward-zero
    width: [4, 32]
    bits: [1, 4]
    signed: [false, true]
  - block: matmul
    scheme: toward-zero
    variant: [per-product, left-once, separate]
  - block: rounder
    scheme: &indexed [dither, systematic]
    order: [shuffled, nested]
    width: [10, 32]
    bits: 4
    N: [2, 4, 256, 65536]
    entropy: [lfsr, port]
    count: 140000
  - block: rounder
    scheme: &random [stochastic, dither, systematic, feedback]
    random-bits: [1, 5, 32]
    stochastic-mode: [a, b, c]
    signed: true
  - block: rounder
    scheme: *random
    N: 6
    channels: [2, 1000]
    lanes: [1, 7]
    count: 20000
  - block: rounder
    scheme: *indexed
    order: [shuffled, nested]
    N: 4
    channels: [3, 1000000]
    count: 6000000
  - block: rounder
    scheme: [systematic, feedback]
    N: 2
    channels: 16777216
    count: 67108864
  - block: rounder
    scheme: [stochastic, systematic]
    lanes: 256
  - block: matmul
    scheme: *indexed
    order: [shuffled, nested]
    variant: [per-product, left-once, separate]
    N: 32
    cols: 7
    lanes: [1, 6]
    count: 500
  - block: matmul
    scheme: *random
    random-bits: 3
    stochastic-mode: [a, c]
    left-zero: [0, 15]
    right-zero: 7
    lanes: 4
    count: 500
  - block: [multiplier, averager, outer, binary-multiplier, binary-outer, rounder, matmul]
    interface: axis
    user-bits: [0, 70]
    reset: [sync, async]
  - block: [random, permutation]
    interface: axis
  - block: circuit
    scheme: *four
    expr: ["x^5", "avg(a*b, 1-c) * 0.3", "mix(a*b, (a+b+c)/3, 1-c^2)"]
    N: [6, 64]
  - block: circuit
    scheme: *four
    expr: ["min(abs(a-d) + abs(b-c), 1)", "sqrt(a*b / max(c, 0.25))", "min(max(a + b*c - min(a, c), 0), 1)"]
    pipelined: [false, true]
    N: [7, 256]
  - block: function
    scheme: *four
    of: ["exp(-x)", "x^0.45", "gelu"]
    pipelined: [false, true]
    N: [7, 256]
  - block: matvec
    scheme: *four
    weights: weights.csv
    activation: [relu, tanh]
    N: 24
  - block: matvec
    scheme: *four
    weights: weights.csv
    N: [1, 24]
    entropy: [lfsr, port]
  - block: outer
    scheme: *all
    rows: [1, 5]
    cols: 3
    depth: [1, 9]
    N: 12
  - block: binary-outer
    width: [1, 16]
    depth: [1, 9]
  - block: converter
    from: [fp32, bf16, fp16]
    to: [e5m2, e4m3, e5m2fnuz, e4m3fnuz, e3m2, e2m3, e2m1, ieee-e6m5]
    scheme: [nearest-even, toward-zero, systematic]
    saturate: [false, true]
    count: 100000
  - block: converter
    to: [bf16, fp16]
    scheme: *random
    stochastic-mode: [a, b, c]
    entropy: [lfsr, port]
    count: 100000
  - block: converter
    from: [e5m2, e4m3, e5m2fnuz, e4m3fnuz]
    to: [e3m2, e2m3, e2m1]
    scheme: [nearest, feedback]
  - block: [converter, mx]
    to: e4m3
    scheme: *random
    N: 4
    channels: 1000
    lanes: 4
    interface: axis
    user-bits: 5
    count: 20000
  - block: mx
    from: [fp32, fp16]
    to: [e4m3, e5m2, e2m3, e3m2, e2m1, int8]
    scheme: [nearest-even, stochastic]
    scale-rule: [ocp, no-clip]
  - block: mx
    from: [e4m3, e2m1]
    to: [e4m3, e5m2]
    scheme: [nearest-even, stochastic]
  - block: mx
    from: bf16
    to: e2m1
    scheme: *roundings
    lanes: [2, 32]
    entropy: [lfsr, port]
  - block: converter
    from: [mxfp8, mxfp8-e5m2, mxfp6, mxfp6-e2m3, mxfp4, mxint8, nvfp4]
    to: [bf16, e4m3, int8]
    scheme: [nearest-even, systematic]
    flags: true
    count: 70000
  - block: nvfp4
    from: [fp32, bf16, e4m3]
    scheme: *roundings
    scale-rule: [nearest, no-clip]
  - block: nvfp4
    lanes: [8, 16]
    tiles: [false, true]
    packets: true
    interface: [native, axis]
  - block: [adder, fma]
    from: [fp32, bf16, e4m3]
    scheme: *roundings
    flags: true
  - block: fma
    from: [fp16, e5m2]
    to: [fp32, bf16]
    addend: [fp32, fp16]
    lanes: 3
    channels: 5
    interface: axis
  - block: dot
    from: [e4m3, e5m2, e3m2, e2m1, int8, mxfp8, mxfp6-e2m3, mxfp4, mxint8, nvfp4]
    terms: [3, 64]
    to: [bf16, fp32]
    flags: true
  - block: rescale
    from: [int32, int48, uint16]
    to: [int8, uint4]
    scheme: [nearest, nearest-even, systematic, feedback]
    flags: true
  - block: [rounder, converter, mx, nvfp4, adder, fma, dot, rescale]
    scheme: [nearest-even, dither, systematic, feedback]
    stages: [1, 4, 9]
    flags: true
    count: 20000
  - block: rounder
    scheme: *roundings
    width: 63
    bits: [1, 24, 62]
    signed: [false, true]
    count: 20000
  - block: converter
    from: [fp32, e4m3, int8, int48, uint64]
    to: [fp32, bf16, int8, uint16, int64]
    scheme: [nearest-even, systematic]
    flags: true
    count: 20000
  - block: [multiplier, averager, encoder, spreader, mux-averager, outer, rounder, matmul]
    reseed: true
    N: [1, 100]
    reset: [sync, async]
  - block: [rounder, converter, mx]
    scheme: [dither, systematic]
    channels: port
    lanes: [1, 8]
    reseed: true
    interface: [native, axis]
    count: 20000
  - block: [rounder, mx]
    scheme: feedback
    channels: port
    max-channels: [2, 1000]
    count: 20000
  - block: mx
    packets: true
    lanes: [1, 16, 32]
    entropy: [lfsr, port]
    interface: [native, axis]
  - block: [converter, mx, permutation]
    order: nested
    N: [1, 2, 64]
    reseed: [false, true]
  - block: shaper
    width: [17, 32]
    bits: [1, 16]
    dither: [tpdf, highpass, none]
    shaping: [0, 1, 4]
    channels: 3
    flags: true
    count: 20000
  - block: shaper
    shaping: hearing
    rate: [32000, 192000]
    channels: [1, 1000]
    mute-silence: true
    reseed: true
    interface: [native, axis]
    count: 200000
  - block: shaper
    shaping: 3
    channels: [4, 5, 65536]
    entropy: [lfsr, port]
    count: 400000
  - block: frc
    width: [10, 12]
    bits: [6, 8]
    mask: [bayer, strides]
    full-scale: [false, true]
    count: 100000
  - block: frc
    width: 16
    lanes: [1, 4]
    reseed: true
    reset: async
    interface: [native, axis]
    count: 100000
  - block: fir
    scheme: [systematic, deterministic, stochastic]
    taps: [31, 1024]
    width: 8
    length: [100, 256]
  - block: fir
    pulses: [2, 32]
    length-port: [false, true]
    lanes: 3
    interface: [native, axis]
    reseed: true
  - block: fir
    taps: 4
    width: 4
    length: 16
    lanes: 1024
  - block: conv
    kernel: [3, 7]
    in-channels: [1, 3]
    out-channels: 4
    length: 64
    interface: [native, axis]
  - block: conv
    scheme: [deterministic, stochastic]
    kernel: 5
    cols: 640
    length: 16
    length-port: true
  - block: binary-fir
    taps: 31
    parallel: [false, true]
  - block: binary-conv
    kernel: 5
    in-channels: 2
    out-channels: 3
    width: 8
    weight-bits: 7
    parallel: [false, true]
  - block: [multiplier, averager]
    scheme: [stochastic, deterministic, dither, systematic, sobol]
    pulses: [1, 32]
    length-port: true
  - block: [multiplier, averager]
    scheme: [dither, systematic]
    pulses: 8
    N: 1000
    bipolar: true
  - block: circuit
    expr: "min(max(a*b - c + 0.2, -1), 1) * abs(a)"
    scheme: [stochastic, deterministic, dither, systematic]
    bipolar: true
  - block: outer
    scheme: [stochastic, deterministic, dither, systematic, sobol]
    bipolar: true
