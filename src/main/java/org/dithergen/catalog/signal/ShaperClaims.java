package org.dithergen.catalog.signal;

import static org.dithergen.hdl.Signal.mux;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import org.dithergen.blocks.signal.Feedback;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.rounding.PipelineInvariants;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.Shaping;
import org.dithergen.signal.Taps;

/** What a shaper promises of its error, and why that holds for all time. */
final class ShaperClaims {
  private ShaperClaims() {}

  static Bounds bounds(Shaping shaping) {
    double unit = Math.scalb(1.0, -shaping.workingBits());
    Taps taps = shaping.taps();
    double worst = unit * (double) shaping.mostError();
    double ofRounding = taps.fractionBits() == 0 ? 0 : unit / 2;
    // High-pass dither starts from one half, which is half a unit from the mean of its draws.
    double bias =
        switch (shaping.dither()) {
          case TPDF -> ofRounding;
          case HIGHPASS ->
              ofRounding
                  + unit
                      / 2
                      * Math.max(1, Arrays.stream(taps.weights()).map(Math::abs).max().orElse(0));
          case NONE -> worst;
        };
    return new Bounds("result steps", bias, OptionalDouble.of(worst));
  }

  static Claim claim(Shaping shaping) {
    long largest = ((1L << (shaping.bits() - 1)) - 1) << shaping.fractionBits();
    return Claim.inEveryLane(
        "a result is within %s step(s) of its sample, whatever has saturated before"
            .formatted(Bounds.roundedUp(bounds(shaping).worst().orElseThrow())),
        (x, result) -> {
          Signal held = mux(Claim.wide(x).gt(largest), largest, Claim.wide(x));
          Signal error = Claim.wide(result).shiftLeft(shaping.fractionBits()).subtract(held);
          return isWithin(
              error.shiftLeft(shaping.workingBits() - shaping.fractionBits()), shaping.mostError());
        });
  }

  private static Signal isWithin(Signal value, long most) {
    return Claim.wide(value).le(most).and(Claim.wide(value).ge(-most));
  }

  /** A stored remainder is confined as it is read, so nothing need be said of the memories. */
  static void invariants(Ghost ghost, Shaping shaping, Module block) {
    PipelineInvariants.state(ghost, block);
    if (shaping.sharesMultiplier()) {
      ofSharedMultiplier(ghost, shaping);
    }
  }

  private static void ofSharedMultiplier(Ghost ghost, Shaping shaping) {
    ModuleBuilder m = ghost.m();
    Taps taps = shaping.taps();
    int interval = Feedback.interval(shaping);
    Signal step = ghost.inner("step", Shape.bitsFor(interval - 1L));
    int tapBits = Feedback.tapShape(taps).width();
    Signal tap = ghost.inner("tap", tapBits).asSigned();
    Signal product =
        ghost.inner("product", tapBits + Feedback.remainderShape(shaping).width()).asSigned();
    Signal sum =
        Claim.wide(ghost.inner("weighted_sum", Feedback.sumShape(shaping).width()).asSigned())
            .subtract(taps.half());
    Signal exists = ghost.inner("exists", 1);
    IntUnaryOperator numerator =
        i -> i >= 1 && i <= taps.count() ? taps.numerators().get(i - 1) : 0;
    long most = shaping.mostRemainder();
    m.assertThat(Claim.wide(step).lt(interval), "the steps end");
    m.assertThat(
        Claim.lookUp(
            step,
            at ->
                at < 2 || at > taps.count() + 1
                    ? exists.not()
                    : tap.eq(numerator.applyAsInt(at - 1))),
        "each remainder meets its own tap");
    m.assertThat(
        Claim.lookUp(
            step,
            at ->
                at == 0
                    ? m.constant(1, 1)
                    : isWithin(product, most * Math.abs(numerator.applyAsInt(at - 2)))),
        "a product is bounded by its tap");
    m.assertThat(
        Claim.lookUp(
            step,
            at -> isWithin(sum, most * taps.size(at == 0 ? taps.count() : Math.max(0, at - 3)))),
        "the sum is bounded by the taps so far");
  }
}
