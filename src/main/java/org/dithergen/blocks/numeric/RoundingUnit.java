package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.rounding.DecisionUnit;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Destination;
import org.dithergen.number.Flag;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;

/**
 * Rounds an unrounded number and encodes it. It knows only its target and its scheme. Any special
 * result takes the floor's place while the decision is made, which leaves only the adding of 1 to
 * the last stage.
 */
final class RoundingUnit {
  /** The output that shows what a scheme which carries fractions is to carry. */
  static final String CARRIED_OUT = "to_carry";

  private final ModuleBuilder m;
  private final Pipeline pipeline;
  private final Destination target;
  private final Window window;
  private final Decision decision;
  private final Unrounded x;
  private final Optional<Signal> zero;

  /** A code and its flags. Those that nothing reads cost nothing. */
  record Result(Signal code, Map<Flag, Signal> flags) {}

  RoundingUnit(
      ModuleBuilder m,
      Pipeline pipeline,
      Destination target,
      Decision decision,
      Window window,
      RoundingLane.Input input) {
    this.m = m;
    this.pipeline = pipeline;
    this.target = target;
    this.window = window;
    x = input.sample();
    zero = input.zero();
    this.decision = decision.withFractionBits(window.fractionBits());
  }

  Result place() {
    return target.format().either(this::toFloat, this::toFixed);
  }

  /** A magnitude's codes count up through every binade, and on into infinity or NaN. */
  private Result toFloat(FloatFormat to) {
    Aligned aligned = Aligned.toFloat(m, pipeline, x, to, window);
    Signal floor = aligned.floor();
    Signal nan = x.specials().nan();
    boolean signIsNan = to.specials() == FloatFormat.Specials.SIGN_NAN;
    boolean roundsAway = decision.scheme().canRoundAway();
    long top = to.largestCode() + (target.saturates() || !roundsAway ? 0 : 1);

    m.section("Special results");
    Signal full = aligned.beyond();
    if (to.specials() == FloatFormat.Specials.TOP_NAN || (target.saturates() && roundsAway)) {
      Signal atTop = Comparisons.atLeast(m, "at_top", floor, top);
      full = m.comment("No greater code may be given.").wire("full", full.or(atTop));
    }
    // That format's NaN is what the largest magnitude carries into.
    Signal start = floor.extend(floor.width() + (signIsNan ? 1 : 0));
    start =
        mux(
            full,
            Constants.named(m, "of_overflow", "What too large a sample gives.", start, top),
            start);
    if (!target.saturates() && !roundsAway) {
      start =
          mux(
              x.specials().infinite(),
              Constants.named(
                  m, "of_infinity", "What an infinite sample gives.", start, to.largestCode() + 1),
              start);
    }
    start =
        mux(
            nan,
            Constants.named(
                m, "of_nan", "What NaN gives.", start, signIsNan ? to.signBit() : to.signBit() - 1),
            start);
    Signal unrounded = m.wire("unrounded", start);
    Signal sign = to.hasNan() ? x.sign() : m.wire("result_sign", x.sign().and(nan.not()));
    Signal stays = m.wire("stays", full.or(nan));

    Function<Signal, Map<Flag, Signal>> flags = flags(aligned, to);
    Signal fraction =
        carried(aligned.fraction(), x.specials().notFinite(), "A sample that is not finite");
    Signal odd = m.wire("odd", floor.bit(0));
    pipeline.spareCut();

    Signal up = decide(fraction, odd, m.constant(1, 0));
    Signal rises = m.wire("rises", up.and(stays.not()));
    pipeline.cut();

    m.section("Round up");
    Signal sum = m.wire("sum", unrounded.add(rises.extend(unrounded.width())));
    Signal code =
        signIsNan
            ? concat(
                m.comment("High for NaN too, and never for 0.")
                    .wire("top_bit", sum.msb().or(sign.and(unrounded.any().or(rises)))),
                sum.low(floor.width()))
            : concat(sign, sum);
    return new Result(code, flags.apply(up));
  }

  /**
   * Works out all that is known before the decision, and returns what makes the flags from that.
   */
  private Function<Signal, Map<Flag, Signal>> flags(Aligned aligned, FloatFormat to) {
    Signal floor = aligned.floor();
    Signal nan = x.specials().nan();
    Signal finite = x.specials().notFinite().not();
    Signal lost = m.wire("lost", finite.and(aligned.fraction().any()));
    Signal past =
        m.wire(
            "past_largest",
            finite.and(
                aligned
                    .beyond()
                    .or(
                        Comparisons.atLeast(
                            m, "floor_past_largest", floor, to.largestCode() + 1))));
    Signal atLargest =
        m.wire(
            "at_largest",
            finite.and(
                floor.eq(
                    Constants.named(
                        m, "largest", "The largest finite size.", floor, to.largestCode()))));
    Signal underflow =
        m.wire(
            "tiny_and_lost",
            lost.and(aligned.beyond().not()).and(floor.high(to.exponentBits()).eq(0)));
    Signal invalid =
        m.wire(
            "not_kept",
            x.specials()
                .invalid()
                .or(nan.and(to.hasNan() ? 0 : 1))
                .or(
                    x.specials()
                        .infinite()
                        .and(nan.not())
                        .and(to.hasInfinity() && !target.saturates() ? 0 : 1)));
    return up ->
        Map.of(
            Flag.OVERFLOW,
            past.or(atLargest.and(up)),
            Flag.UNDERFLOW,
            underflow,
            Flag.INEXACT,
            lost.or(past),
            Flag.INVALID,
            invalid);
  }

  private Result toFixed(FixedFormat to) {
    Aligned aligned = Aligned.toFixed(m, pipeline, x, to, window);
    Signal floor = zero.map(point -> moved(aligned.floor(), point)).orElse(aligned.floor());
    Signal nan = x.specials().nan();
    Shape shape = new Shape(to.bits(), to.isSigned());

    m.section("Hold it to the result's range");
    Signal largest = m.wire("LARGEST", m.constant(shape, to.mostSteps()));
    Signal end = mux(x.sign(), m.wire("LEAST", m.constant(shape, to.leastSteps())), largest);
    Signal outside = m.wire("outside", aligned.beyond().or(nan).or(overflows(floor, to)));
    Signal low = floor.extend(Math.max(floor.width(), to.bits())).low(to.bits());
    Signal inside = to.isSigned() ? low.asSigned() : low;
    Signal unrounded =
        floor.shape().equals(shape) && x.form() == Unrounded.Form.FIXED
            ? floor
            : m.wire("unrounded", mux(nan, 0, mux(outside, end, inside)));
    Signal full = m.wire("full", inside.eq(largest));
    Signal stays = m.wire("stays", outside.or(full));
    Signal nearlyInside =
        m.comment("Rounding up brings it into the range.")
            .wire(
                "just_below",
                aligned
                    .beyond()
                    .or(nan)
                    .not()
                    .and(equals(floor, to.leastSteps().subtract(BigInteger.ONE))));
    Signal fraction = carried(aligned.fraction(), outside, "A sample out of range");

    Signal up = decide(fraction, aligned.floor().bit(0), x.sign());
    Signal rises = m.wire("rises", up.and(stays.not()));
    if (decision.scheme().isRandom()) {
      pipeline.cut();
    } else {
      pipeline.spareCut();
    }

    m.section("Round up");
    Signal step = rises.extend(to.bits());
    return new Result(
        unrounded.add(to.isSigned() ? step.asSigned() : step),
        Map.of(
            Flag.SATURATED,
            mux(outside, nearlyInside.and(up).not(), full.and(up)).or(x.specials().invalid())));
  }

  private Signal moved(Signal floor, Signal point) {
    Signal sum = m.wire("floor_and_zero", floor.addGrowing(point.extend(floor.width()).asSigned()));
    pipeline.cut();
    return sum;
  }

  /** Whether a number needs more bits than a format has. */
  private Signal overflows(Signal number, FixedFormat format) {
    boolean signed = number.shape().isSigned();
    int size = number.width() - (signed ? 1 : 0);
    Signal dropped = number.high(number.width() - Math.min(size, format.precision()));
    return signed && format.isSigned()
        ? dropped.any().and(dropped.all().not()).and(dropped.width() > 1 ? 1 : 0)
        : dropped.any();
  }

  private Signal equals(Signal number, BigInteger value) {
    return number.shape().holds(value)
        ? number.eq(m.constant(number.shape(), value))
        : m.constant(1, 0);
  }

  /**
   * The fraction that the scheme sees. One that carries fractions is shown it, and must not get
   * that of a sample which has none.
   */
  private Signal carried(Signal fraction, Signal lacksOne, String which) {
    if (!decision.scheme().carries() || decision.fractionBits() == 0) {
      return fraction;
    }
    return m.comment(which + " leaves nothing over.")
        .wire("true_fraction", mux(lacksOne, 0, fraction));
  }

  private Signal decide(Signal fraction, Signal odd, Signal negative) {
    m.section("Decide whether to round up");
    if (decision.scheme().carries()) {
      m.comment("The sample's fraction, for the sum that the next sample's carry comes from.")
          .output(CARRIED_OUT, fraction);
    }
    return m.wire("up", new DecisionUnit(m, pipeline, decision).up(fraction, odd, negative));
  }
}
