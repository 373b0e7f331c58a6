package org.dithergen.synth;

/** A technology that Yosys can map a design to. */
public enum Target {
  ICE40("synth_ice40", "SB_LUT4", "SB_DFF.*"),
  XILINX("synth_xilinx -flatten -noiopad -noclkbuf", "LUT\\d|INV|SRLC?\\d+E", "FD.*"),
  ECP5("synth_ecp5", "LUT4", "TRELLIS_FF"),
  ASIC("synth -flatten", "", "");

  final String command;
  final String luts;
  final String flipFlops;

  Target(String command, String luts, String flipFlops) {
    this.command = command;
    this.luts = luts;
    this.flipFlops = flipFlops;
  }
}
