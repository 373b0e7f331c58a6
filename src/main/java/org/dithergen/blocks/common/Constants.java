package org.dithergen.blocks.common;

import java.util.Locale;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/** Gives the numbers that mean something a name in the Verilog. */
public final class Constants {
  private Constants() {}

  /** A localparam with a signal's shape. Zero and single bits are clearer without a name. */
  public static Signal named(
      ModuleBuilder m, String name, String comment, Signal like, long value) {
    Signal constant = like.constant(value);
    return value == 0 || like.width() <= 1
        ? constant
        : m.comment(comment).wire(name.toUpperCase(Locale.ROOT), constant);
  }
}
