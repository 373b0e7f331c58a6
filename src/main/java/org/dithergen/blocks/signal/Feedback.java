package org.dithergen.blocks.signal;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.function.IntFunction;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.Branches;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.random.Precision;
import org.dithergen.signal.Dither;
import org.dithergen.signal.Shaping;
import org.dithergen.signal.Taps;

/** The weighted sum of a channel's last remainders, rounded to the working bits. */
public final class Feedback {
  /** The cycles that a shared multiplier takes besides one for each tap. */
  private static final int OVERHEAD = 3;

  private Feedback() {}

  /** The cycles from one sample to the next. */
  public static int interval(Shaping shaping) {
    return shaping.sharesMultiplier() ? shaping.taps().count() + OVERHEAD : 1;
  }

  /** A signed word that holds the sizes up to this one. */
  static Shape holding(long most) {
    return Shape.signed(Shape.bitsFor(most) + 1);
  }

  /** Of the sum before its fraction is dropped. */
  public static Shape sumShape(Shaping shaping) {
    Taps taps = shaping.taps();
    return Shape.signed(
        Math.max(remainderShape(shaping).width(), holding(shaping.mostFeedback()).width())
            + taps.fractionBits());
  }

  /** Of a remainder, which lies within 1.5 steps, or with no dither within half a step. */
  public static Shape remainderShape(Shaping shaping) {
    return Shape.signed(shaping.workingBits() + (shaping.dither() == Dither.NONE ? 0 : 2));
  }

  /** Of a tap's numerator. */
  public static Shape tapShape(Taps taps) {
    return holding(taps.numerators().stream().mapToLong(Math::abs).max().orElse(0));
  }

  /** With an adder for each tap. */
  public static Signal parallel(
      ModuleBuilder m, Shaping shaping, ChannelStore store, Signal remainder) {
    Taps taps = shaping.taps();
    Shape shape = sumShape(shaping);
    Signal sum = half(m, shaping);
    Signal past = remainder;
    for (int age = 1; age <= taps.count(); age++) {
      past = store.earlier("remainder" + age, past);
      int tap = taps.numerators().get(age - 1);
      if (tap != 0) {
        Signal wide = confined(m, "past" + age, shaping, past).extend(shape.width());
        Signal term =
            m.wire(
                "term" + age,
                wide.multiplyWrapping(
                    Constants.named(m, "tap" + age + "_size", "", wide, Math.abs(tap))));
        sum = tap > 0 ? sum.add(term) : sum.subtract(term);
      }
    }
    return rounded(m, shaping, m.wire("weighted_sum", sum));
  }

  /**
   * With one multiplier, which works on the next sample's sum as soon as a sample has been taken.
   *
   * @param idle is driven high while that sum is ready
   */
  public static Signal shared(
      ModuleBuilder m,
      Shaping shaping,
      Signal remainder,
      Signal accept,
      Signal restart,
      Wire idle) {
    Taps taps = shaping.taps();
    Register step =
        m.comment(
                "0 while the sum is ready. Step i reads remainder i, i + 1 multiplies it, and i + 2 adds it.")
            .register("step", Shape.bitsFor(interval(shaping) - 1L))
            .resetTo(0);
    idle.drive(step.eq(0));
    step.nextWhen(accept.or(idle.not()), mux(step.eq(interval(shaping) - 1L), 0, step.add(1)));

    int bits = Precision.indexBits(taps.count() * shaping.channels());
    Memory ring =
        m.comment("The last remainders of all channels, in the order of their samples.")
            .ram("remainders", remainder.shape(), 1 << bits);
    Register free = m.register("write_address", bits).resetTo(0);
    Signal following = m.wire("following", free.addGrowing(1));
    free.nextWhen(accept.or(restart), mux(restart, 0, following.low(bits)));
    Signal wrapped =
        m.register("ring_is_full", 1)
            .resetTo(0)
            .nextWhen(accept.and(following.msb()).or(restart), restart.not());
    ring.write(accept, free, remainder);
    Register back =
        m.comment("The top bit says that it has gone back past address 0.")
            .register("read_address", bits + 1);
    back.next(
        mux(idle, following.low(bits).extend(bits + 1), back)
            .subtract(Constants.named(m, "channels", "", back, shaping.channels())));
    Signal exists =
        m.comment(
                "The word that has been read is one of this sum's, and was written since the start.")
            .delay(
                "exists",
                idle.not()
                    .and(step.le(Constants.named(m, "taps", "", step, taps.count())))
                    .and(wrapped.or(back.msb().not())))
            .resetTo(0);
    Signal past = confined(m, "past", shaping, ring.read("stored", 1, back.low(bits)));

    Signal tap = tap(m, taps, step);
    Signal product = m.delay("product", mux(exists, m.wire("weighted", past.multiply(tap)), 0));
    Register sum = m.register("weighted_sum", sumShape(shaping));
    Signal half = half(m, shaping);
    Signal term =
        product.extend(Math.max(product.width(), sum.width())).low(sum.width()).asSigned();
    sum.resetTo(half)
        .nextWhen(accept.or(restart).or(idle.not()), mux(accept.or(restart), half, sum.add(term)));
    return rounded(m, shaping, sum);
  }

  private static Signal tap(ModuleBuilder m, Taps taps, Signal step) {
    Register tap =
        m.comment("The tap that goes with the word that has been read.")
            .register("tap", tapShape(taps));
    IntFunction<Signal> numbered =
        i ->
            Constants.named(
                m,
                "tap" + i,
                "%s / 2^%s, in two's complement."
                    .formatted(taps.numerators().get(i - 1), taps.fractionBits()),
                tap,
                taps.numerators().get(i - 1));
    Branches cases = tap.when(step.eq(1), numbered.apply(1));
    for (int i = 2; i <= taps.count(); i++) {
      cases = cases.when(step.eq(i), numbered.apply(i));
    }
    return cases.otherwiseHold();
  }

  private static Signal half(ModuleBuilder m, Shaping shaping) {
    return Constants.named(
        m,
        "sum_start",
        "Half of the last bit that is kept.",
        m.constant(sumShape(shaping), BigInteger.ZERO),
        shaping.taps().half());
  }

  private static Signal rounded(ModuleBuilder m, Shaping shaping, Signal sum) {
    return m.wire("feedback", sum.high(sum.width() - shaping.taps().fractionBits()).asSigned());
  }

  /** For one gate, the bound on the error then holds whatever a memory has in it. */
  private static Signal confined(ModuleBuilder m, String name, Shaping shaping, Signal stored) {
    if (shaping.dither() == Dither.NONE) {
      return stored;
    }
    int half = shaping.workingBits() - 1;
    m.comment("No remainder is past 1.5 steps. A word that is, after an upset, loses half a step.");
    Signal bit = mux(stored.msb().xor(stored.bit(half + 1)), stored.msb(), stored.bit(half));
    return m.wire(name, concat(stored.high(2), bit, stored.low(half)).asSigned());
  }
}
