version: 1
name: chip
output: ip
simulator: icarus
count: 40
reset-active: low
blocks:
  - {block: rounder, name: narrow, scheme: stochastic, width: [4, 6], bits: 3}
  - {block: encoder, name: pulses, width: 3, N: 4, with: vhdl}
