package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.BiFunction;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.rounding.DecisionUnit;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.Decision;
import org.dithergen.spec.FloatFormat;

/**
 * The module that rounds an aligned sample. A magnitude's codes count up through every binade, and
 * on into infinity or NaN, so rounding up adds 1. Any other special result takes the magnitude's
 * place while the decision is made, which leaves only that adder to the last stage.
 */
final class FloatRoundingUnit {
  private final ConverterSpec spec;
  private final FloatFormat to;
  private final Decision decision;
  private final ModuleBuilder m;
  private final Signal enable;

  private FloatRoundingUnit(ConverterSpec spec, Decision decision) {
    this.spec = spec;
    this.decision = decision;
    to = spec.to();
    m =
        new ModuleBuilder("round")
            .describe(
                "Rounds a magnitude's fraction away, and gives the code in %s. Scheme: %s."
                    .formatted(to, Decision.label(decision.scheme(), decision.order())));
    enable = m.comment("Moves the pipeline on.").input("enable", 1);
  }

  /** The registers between an aligned sample and its result. */
  static int depth(Decision decision) {
    return Math.max(1, DecisionUnit.depth(decision));
  }

  /** Whether a finite sample that is too large gives another result than an infinite one. */
  static boolean partsInfinityFromOverflow(ConverterSpec spec) {
    return !spec.saturates() && !roundsUp(spec.plan().decision());
  }

  private static boolean roundsUp(Decision decision) {
    return switch (decision.scheme()) {
      case TOWARD_ZERO -> false;
      case NEAREST, NEAREST_EVEN, STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> true;
    };
  }

  /** For samples with the shapes of this one. */
  static Module module(ConverterSpec spec, Decision decision, Window window, Aligned like) {
    FloatRoundingUnit builder = new FloatRoundingUnit(spec, decision);
    return builder.build(like.inputs(builder.m, window));
  }

  private Module build(Aligned x) {
    boolean signIsNan = to.specials() == FloatFormat.Specials.SIGN_NAN;
    Signal floor = m.wire("floor", x.magnitude().high(to.bits() - 1));
    Signal fraction = m.wire("fraction", x.magnitude().low(decision.fractionBits()));

    m.section("Special results");
    long top = to.largestCode() + (spec.saturates() || !roundsUp(decision) ? 0 : 1);
    Signal full = x.beyond().any();
    if (to.specials() == FloatFormat.Specials.TOP_NAN || (spec.saturates() && roundsUp(decision))) {
      Signal atTop = new Thresholds(m, "floor", floor).atLeast(top);
      full = m.comment("No greater code may be given.").wire("full", full.or(atTop));
    }
    // That format's NaN is what the largest magnitude carries into.
    Signal start = floor.extend(floor.width() + (signIsNan ? 1 : 0));
    start = mux(full, code("overflow", "What too large a sample gives.", start, top), start);
    if (x.infinite().width() > 0) {
      start =
          mux(
              x.infinite(),
              code("of_infinity", "What an infinite sample gives.", start, to.largestCode() + 1),
              start);
    }
    if (x.nan().width() > 0) {
      start =
          mux(
              x.nan(),
              code("of_nan", "What NaN gives.", start, signIsNan ? to.signBit() : to.signBit() - 1),
              start);
    }
    Signal unrounded = m.wire("unrounded", start);
    Signal barred = m.wire("stays", full.or(x.nan().any()));

    m.section("Decide whether to round up");
    DecisionUnit unit = new DecisionUnit(m, decision, enable, barred);
    // Even a scheme that decides within a cycle gets a stage for it.
    boolean atOnce = DecisionUnit.depth(decision) == 0;
    BiFunction<String, Signal, Signal> late =
        atOnce ? (name, value) -> Delays.data(m, name, value, 1, enable) : unit::alongside;
    Signal up = unit.up(fraction, floor.bit(0), m.constant(1, 0));
    Signal rises = atOnce && roundsUp(decision) ? late.apply("up", up) : up;
    Signal sign =
        late.apply(
            "sign",
            to.specials() == FloatFormat.Specials.NONE
                ? x.sign().and(x.nan().any().not())
                : x.sign());
    Signal held = late.apply("floor", unrounded);

    m.section("Round up");
    Signal sum = m.wire("sum", held.add(rises.extend(held.width())));
    Signal code =
        signIsNan
            ? concat(
                m.comment("High for NaN too, and never for 0.")
                    .wire("top_bit", sum.msb().or(sign.and(held.any().or(rises)))),
                sum.low(floor.width()))
            : concat(sign, sum);
    m.comment(
            "The result, %s later.\n%s"
                .formatted(Wording.count(depth(decision), "enabled cycle"), FloatPorts.layout(to)))
        .output("rounded", code);
    return m.build();
  }

  private Signal code(String name, String comment, Signal like, long value) {
    return Constants.named(m, name, comment, like, value);
  }
}
