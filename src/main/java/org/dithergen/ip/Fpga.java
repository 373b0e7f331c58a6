package org.dithergen.ip;

/** The FPGA families that Yosys can map a design to. */
public enum Fpga {
  /** Also placed with nextpnr, on an HX8K, for its logic cells and its Fmax. */
  ICE40,
  XILINX,
  ECP5
}
