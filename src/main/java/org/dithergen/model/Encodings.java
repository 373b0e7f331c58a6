package org.dithergen.model;

import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dithergen.expr.Fraction;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** Each scheme's way from an operand to a frame, tied to the random words that it draws. */
final class Encodings {
  private Encodings() {}

  static LongFunction<boolean[]> of(StreamSpec spec, Format format, Draws draws, int stage) {
    int width = spec.width();
    boolean unary = format == Format.UNARY;
    return switch (spec.scheme()) {
      case STOCHASTIC -> {
        long[] words = draws.perPulse(stage, width);
        yield x -> Frames.of(draws.length(), slot -> Frames.trial(x, words[slot], width));
      }
      case DETERMINISTIC ->
          unary
              ? rounded(spec, draws, () -> 1L << (width - 1))
              : y -> Frames.carries(y, y, width, draws.length());
      case DITHER -> unary ? dither(spec, draws, stage) : sampledAndSpread(spec, draws, stage);
      case SYSTEMATIC -> {
        if (unary) {
          yield rounded(spec, draws, offset(spec, draws, stage));
        }
        LongSupplier phase = draws.perFrame(stage, width);
        yield y -> Frames.carries(y, phase.getAsLong(), width, draws.length());
      }
      case SOBOL -> {
        LongSupplier shift = draws.perFrame(stage, width);
        yield x -> Frames.sobol(x, shift.getAsLong(), format, width, draws.length());
      }
    };
  }

  /** The W-bit word T, of which only the bits that can change a count are drawn. */
  static LongSupplier offset(StreamSpec spec, Draws draws, int stage) {
    int bits = Precision.fractionBits(spec.width(), draws.slots);
    LongSupplier word = draws.perFrame(stage, bits);
    return () -> word.getAsLong() << (spec.width() - bits);
  }

  /** The unary frame with (N·X + T) >> W ones. */
  static LongFunction<boolean[]> rounded(StreamSpec spec, Draws draws, LongSupplier offset) {
    return x ->
        Frames.unary((draws.length() * x + offset.getAsLong()) >> spec.width(), draws.length());
  }

  private static LongFunction<boolean[]> dither(StreamSpec spec, Draws draws, int stage) {
    int bits = Precision.deltaBits(spec.width(), draws.slots);
    long[] words = draws.perPulse(stage, bits);
    return x -> DitherFrame.of(x, spec.width(), draws.length()).sample(words, bits, draws.length());
  }

  private static LongFunction<boolean[]> sampledAndSpread(StreamSpec spec, Draws draws, int stage) {
    int length = spec.length();
    LongFunction<boolean[]> sample = dither(spec, draws, stage + 1);
    LongSupplier phase = draws.choice(stage, length, Precision.phaseBits(spec.width(), length));
    return y ->
        Frames.spread(
            Frames.count(sample.apply(y)),
            phase.getAsLong() * draws.length() / length,
            draws.length());
  }

  /** Where a two-way MUX takes x. */
  static Supplier<boolean[]> select(Scheme scheme, Draws draws) {
    if (scheme.hasIndependentPulses()) {
      long[] coins = draws.perPulse(0, 1);
      return () -> Frames.of(draws.length(), slot -> coins[slot] == 1);
    }
    LongSupplier first = draws.perFrame(0, scheme.isRandom() ? 1 : 0);
    return () -> Frames.of(draws.length(), slot -> (slot + first.getAsLong()) % 2 == 1);
  }

  /** The unsigned code whose share of 2^W is the operand's share of its range. */
  static long code(long operand, int width, Polarity polarity) {
    boolean bipolar = polarity == Polarity.BIPOLAR;
    return Limits.operand(operand, width, bipolar) + (bipolar ? 1L << (width - 1) : 0);
  }

  /** The frames of a number in [0, 1] that is fixed when the hardware is generated. */
  static Supplier<boolean[]> constant(double value, StreamSpec spec, Format format, Draws draws) {
    Fraction fraction = Fraction.encoded(value, spec);
    if (fraction.width() == 0) {
      return () -> Frames.unary(fraction.code() * spec.length(), spec.length());
    }
    LongFunction<boolean[]> encoding = of(spec.withWidth(fraction.width()), format, draws, 0);
    return () -> encoding.apply(fraction.code());
  }
}
