package org.dithergen.blocks.array;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.blocks.common.Bits;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.blocks.rounding.DecisionInputs;
import org.dithergen.blocks.rounding.DrawGroupPosition;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.RounderSpec;

/** The two modules of a matrix engine's arithmetic: a multiplier, and the accumulator of a sum. */
final class Lane {
  private Lane() {}

  /** As wide as the largest sum. */
  static Shape sumShape(MatmulSpec spec) {
    int bits = Shape.bitsFor((long) spec.inner() * spec.levels() * spec.levels());
    return new Shape(bits + (spec.hasSignedSums() ? 1 : 0), spec.hasSignedSums());
  }

  /** How a port carries an element, for its comment. */
  static String wordFormat(RounderSpec spec, boolean rounded) {
    return rounded
        ? Ports.layout(spec.conversion().to().format(), "")
        : "Unsigned, with " + Wording.count(spec.fractionBits(), "bit") + " behind the point.";
  }

  static String format(MatmulSpec spec) {
    return spec.hasSignedSums() ? "Two's complement." : "Unsigned.";
  }

  /**
   * Ports: enable, left, right, product; for a side that it rounds, SIDE_position, SIDE_offset and
   * SIDE_random; and idle, if a lane can lie past the matrix's edge.
   */
  static Module multiplier(MatmulSpec spec, boolean canIdle) {
    ModuleBuilder m =
        new ModuleBuilder("multiplier")
            .describe(
                "Multiplies two elements of "
                    + spec.bits()
                    + " bits, a from the left and b from the right. One that was stored unrounded is rounded first.");
    Signal enable = m.comment("Moves the pipeline on.").input("enable", 1);
    int depth = Lanes.roundingDepth(spec);
    Signal left = factor(m, "left", spec.left(), !spec.variant().roundsLeftOnce(), depth, enable);
    Signal right =
        factor(m, "right", spec.right(), !spec.variant().roundsRightOnce(), depth, enable);
    Signal idle =
        m.comment("High while a and b lie past the matrix's edge; their product is then 0.")
            .input("idle", canIdle ? 1 : 0);
    Signal a = level(m, spec, "a", spec.leftZero(), left, enable);
    Signal b = level(m, spec, "b", spec.rightZero(), right, enable);
    Signal full = m.wire("a_times_b", a.multiply(b));
    Signal value = full.low(Math.min(sumShape(spec).width(), full.width()));
    Signal product =
        m.register("product", value.width())
            .nextWhen(enable, canIdle ? mux(idle, value.constant(0), value) : value);

    m.comment(
        "%s, %s enabled cycles after the right element.\n%s"
            .formatted(spec.term(), depth + 2, format(spec)));
    m.output("product", spec.hasSignedSums() ? product.asSigned() : product);
    return m.build();
  }

  private static Signal factor(
      ModuleBuilder m, String side, RounderSpec spec, boolean rounds, int depth, Signal enable) {
    if (!rounds) {
      String late =
          depth == 0
              ? ""
              : "\nIt comes "
                  + Wording.count(depth, "enabled cycle")
                  + " after the right one, which is rounded here.";
      return m.comment("The " + side + " element. " + wordFormat(spec, true) + late)
          .input(side, spec.bits());
    }
    Decision decision = spec.decision();
    Signal element =
        m.comment("The " + side + " element. " + wordFormat(spec, false)).input(side, spec.width());
    DecisionInputs inputs =
        new DecisionInputs(
            m.comment("Its " + DrawGroupPosition.format(decision))
                .input(
                    side + "_" + DrawGroupPosition.port(decision),
                    DrawGroupPosition.width(decision)),
            m.comment("Uniform bits, one word for each sum.")
                .input(side + "_offset", DrawGroupPosition.offsetWidth(decision)),
            m.comment("Uniform bits, fresh for each product.")
                .input(side + "_random", decision.sampleBits()));
    return m.wire(
        side + "_rounded",
        RoundingLane.of(spec.conversion()).place(m, "round_" + side, enable, element, inputs));
  }

  /** Holds a rounded element for a cycle, and gives what it counts as. */
  private static Signal level(
      ModuleBuilder m, MatmulSpec spec, String name, int zero, Signal rounded, Signal enable) {
    if (spec.hasSignedSums() && !spec.signed()) {
      Signal wide = rounded.extend(spec.bits() + 1);
      Signal level =
          wide.subtract(
              Constants.named(m, name + "_zero_point", "The level that stands for 0.", wide, zero));
      return m.register(name + "_level", level.width()).nextWhen(enable, level).asSigned();
    }
    Signal a = m.register(name, spec.bits()).nextWhen(enable, rounded);
    if (!spec.signed()) {
      return a;
    }
    m.comment("2%s - %s: the top bit inverted, and a 1 appended.".formatted(name, spec.levels()));
    return m.wire(name + "_level", concat(Bits.topInverted(a), a.msb().constant(1)).asSigned());
  }

  /** Ports: accumulate, first, product0, product1, ... and sum. */
  static Module accumulator(MatmulSpec spec, Shape product) {
    ModuleBuilder m =
        new ModuleBuilder("accumulator")
            .describe("Adds up one sum's products, " + spec.tiling().along() + " a step.");
    Signal accumulate = m.comment("Adds the products.").input("accumulate", 1);
    Signal first = m.comment("They start a new sum.").input("first", 1);
    Register sum = m.register("sum", sumShape(spec));
    List<Signal> terms = new ArrayList<>();
    for (int term = 0; term < spec.tiling().along(); term++) {
      terms.add(
          m.comment("Term " + term + " of the step. " + format(spec))
              .input("product" + term, product)
              .extend(sum.width()));
    }
    Signal step = m.wire("step_sum", AdderTrees.sum(m, "terms", terms));
    sum.nextWhen(accumulate, mux(first, sum.constant(0), sum).add(step));
    m.comment("The sum so far; it cannot overflow. " + format(spec)).output("sum", sum);
    return m.build();
  }
}
