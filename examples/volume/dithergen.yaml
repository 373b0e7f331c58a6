version: 1
name: volume_ip
output: ip
count: 20000
blocks:
  - block: rounder
    name: round_audio
    scheme: systematic
    order: shuffled
    signed: true
    width: [20, 24]
    bits: 16
  - block: converter
    name: to_bf16
    from: int16
    to: bf16
    scheme: stochastic
    with: c
