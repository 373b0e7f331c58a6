package org.dithergen.sim;

/** The back ends. They give the same results, and none ever stands in for another. */
public enum Simulator {
  /** Compiles the Verilog to C++: by far the fastest. Registers power up with random values. */
  VERILATOR,
  /** Interprets the Verilog in four states, and reports an X on any output after reset. */
  ICARUS,
  /** Evaluates the netlist in Java, with no outside tool. Registers power up with random values. */
  BUILTIN
}
