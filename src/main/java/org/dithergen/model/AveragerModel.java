package org.dithergen.model;

import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dithergen.Internal;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/** The counts that an averager gives after a reset: a MUX between two unary frames. */
public final class AveragerModel {
  private final StreamSpec spec;
  private final Polarity polarity;
  private final Draws draws;
  private final LongFunction<boolean[]> left;
  private final LongFunction<boolean[]> right;
  private final Supplier<boolean[]> select;

  /** Models the unipolar averager with internal generators. */
  public AveragerModel(StreamSpec spec) {
    this(spec, Polarity.UNIPOLAR);
  }

  /** Models the averager with internal generators. */
  public AveragerModel(StreamSpec spec, Polarity polarity) {
    this(spec, polarity, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the averager with other random bits. */
  @Internal
  public AveragerModel(StreamSpec spec, Polarity polarity, RandomSupply supply) {
    this(spec, polarity, Slots.plain(spec.length()), supply);
  }

  /** The same for any slots. */
  @Internal
  public AveragerModel(StreamSpec spec, Polarity polarity, Slots slots, RandomSupply supply) {
    this.spec = spec;
    this.polarity = polarity;
    this.draws = new Draws(supply, slots);
    List<LongFunction<boolean[]>> encodings =
        switch (spec.scheme()) {
          case SYSTEMATIC -> oppositelyRounded(spec, draws, Encodings.offset(spec, draws, 0));
          case STOCHASTIC, DETERMINISTIC, DITHER, SOBOL ->
              List.of(
                  Encodings.of(spec, Format.UNARY, draws, 0),
                  Encodings.of(spec, Format.UNARY, draws, 0));
        };
    this.left = encodings.get(0);
    this.right = encodings.get(1);
    this.select = Encodings.select(spec.scheme(), draws);
  }

  /** Returns the next count, 0..N. */
  public int average(long x, long y) {
    return Frames.count(frames(x, y)[2]);
  }

  /** The same in pulses of the longest frame, given the value of the port that chooses N. */
  @Internal
  public int average(long x, long y, long log2Length) {
    boolean[] frame = frames(x, y, log2Length)[2];
    return Frames.count(frame) * (spec.length() / frame.length);
  }

  /** The next operation's frames: x's, y's, and the one that is counted. */
  @Internal
  public boolean[][] frames(long x, long y) {
    return frames(x, y, draws.slots.mostLog2());
  }

  private boolean[][] frames(long x, long y, long log2Length) {
    CodePair codes = CodePair.of(x, y, spec, polarity);
    draws.next(log2Length);
    boolean[] first = left.apply(codes.x());
    boolean[] second = right.apply(codes.y());
    boolean[] takesX = select.get();
    boolean[] mixed =
        switch (spec.scheme()) {
          case SOBOL -> halved(first, second, takesX[0]);
          case STOCHASTIC, DETERMINISTIC, DITHER, SYSTEMATIC ->
              Frames.of(first.length, slot -> takesX[slot] ? first[slot] : second[slot]);
        };
    return new boolean[][] {first, second, mixed};
  }

  /** Returns the mean and variance of the count. */
  public Moments theory(long x, long y) {
    CodePair codes = CodePair.of(x, y, spec, polarity);
    return new Theory(spec).average(codes.x(), codes.y());
  }

  /** x is rounded with the word T, and y with NOT T. */
  private static List<LongFunction<boolean[]>> oppositelyRounded(
      StreamSpec spec, Draws draws, LongSupplier offset) {
    return List.of(
        Encodings.rounded(spec, draws, offset),
        Encodings.rounded(spec, draws, () -> (1L << spec.width()) - 1 - offset.getAsLong()));
  }

  /** An alternating select would lock onto Sobol's pattern, so the running sum is halved. */
  private static boolean[] halved(boolean[] first, boolean[] second, boolean roundsUp) {
    boolean[] mixed = new boolean[first.length];
    int sum = roundsUp ? 1 : 0;
    for (int slot = 0; slot < mixed.length; slot++) {
      int before = sum;
      sum += (first[slot] ? 1 : 0) + (second[slot] ? 1 : 0);
      mixed[slot] = sum / 2 > before / 2;
    }
    return mixed;
  }
}
