package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.List;
import org.dithergen.Internal;

/**
 * Declares a module that is written in Verilog, so that generated modules can instantiate it. Its
 * text is emitted unchanged beside theirs. Elaboration cannot see through it, and the built-in
 * simulator cannot run it.
 */
public final class OutsideVerilog {
  private final ModuleBuilder declarations;
  private final String source;
  private boolean clocked;
  private boolean resettable;

  /** Starts the declaration of the module with this name, which the source text defines. */
  public OutsideVerilog(String name, String source) {
    this.declarations = new ModuleBuilder(name);
    this.source = source;
  }

  /** Says that the module has an input {@code clk}, which connects itself. */
  public OutsideVerilog clocked() {
    clocked = true;
    return this;
  }

  /** Says that the module has the design's reset input, {@code rst} or {@code rst_n}. */
  public OutsideVerilog resettable() {
    resettable = true;
    return this;
  }

  /** Declares an input. */
  public OutsideVerilog input(String name, Shape shape) {
    declarations.input(name, shape);
    return this;
  }

  /** Declares an output. */
  public OutsideVerilog output(String name, Shape shape) {
    declarations.output(name, declarations.constant(shape, BigInteger.ZERO));
    return this;
  }

  /** Declares a parameter that instances may override. */
  public OutsideVerilog parameter(String name, Shape shape) {
    declarations.parameter(name, shape, BigInteger.ZERO);
    return this;
  }

  /** Returns the module, ready to instantiate or simulate. */
  public Module build() {
    Module shell = declarations.build();
    Module.Boundary boundary =
        Module.Boundary.opaque(
            shell.ports(), shell.parameters(), List.of(), clocked, resettable, shell.clocking());
    return new Module(shell.name(), "", boundary, Netlist.EMPTY, source);
  }

  /** Gives the clock and the reset other names. */
  @Internal
  public OutsideVerilog clocking(Clocking names) {
    declarations.clocking(names);
    return this;
  }
}
