package org.dithergen.blocks.rounding;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.RounderSpec;

/** The module that rounds one sample a cycle, given its place in its block and its random bits. */
public final class RoundingUnit {
  private RoundingUnit() {}

  /** The registers between a sample and its result. */
  public static int depth(RounderSpec spec) {
    return DecisionUnit.depth(spec.decision());
  }

  /** How a port carries a sample, for its comment. */
  public static String sampleFormat(RounderSpec spec, String port) {
    return (spec.signed() ? "Two's complement: " : "Unsigned: ")
        + port
        + " / 2^"
        + spec.fractionBits()
        + ".";
  }

  /** How a port carries a result, for its comment. */
  public static String resultFormat(RounderSpec spec) {
    long smallest = spec.signed() ? -spec.largest() - 1 : 0;
    return (spec.signed() ? "Two's complement, " : "Unsigned, ")
        + smallest
        + ".."
        + spec.largest()
        + ".";
  }

  /** Places a unit, and returns its result, which comes {@link #depth} enabled cycles later. */
  public static Signal place(
      ModuleBuilder m,
      String name,
      RounderSpec spec,
      Signal enable,
      Signal x,
      DecisionInputs inputs) {
    Instance unit = m.instance(name, module(spec)).connect("x", x);
    if (depth(spec) > 0) {
      unit.connect("enable", enable);
    }
    return inputs.connect(unit, spec.decision()).output("rounded");
  }

  private static Module module(RounderSpec spec) {
    ModuleBuilder m =
        new ModuleBuilder("round").describe(DecisionUnit.description(spec.decision()));
    m.comment("The sample. " + sampleFormat(spec, "x"));
    Signal x = m.input("x", new Shape(spec.width(), spec.signed()));
    Signal enable = m.comment("Moves the pipeline on.").input("enable", Math.min(1, depth(spec)));
    DecisionUnit unit = new DecisionUnit(m, spec.decision(), enable);
    Signal up =
        unit.up(
            m.wire("fraction", x.low(spec.fractionBits())),
            x.bit(spec.fractionBits()),
            spec.signed() ? x.msb() : m.constant(1, 0));
    Signal floor = unit.alongside("floor", x.high(spec.bits()));

    m.section(depth(spec) == 0 ? "" : "Round up, unless that would overflow");
    Signal full =
        m.wire("saturates", floor.eq(Constants.named(m, "largest", "", floor, spec.largest())));
    Signal rounded = floor.add(up.and(full.not()).extend(floor.width()));
    String delay =
        depth(spec) == 0 ? "" : ", " + Wording.count(depth(spec), "enabled cycle") + " later";
    m.comment("The result" + delay + ".\n" + resultFormat(spec));
    m.output("rounded", spec.signed() ? rounded.asSigned() : rounded);
    return m.build();
  }
}
