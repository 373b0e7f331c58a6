package org.dithergen.model;

import java.util.function.LongFunction;
import org.dithergen.Internal;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/** The counts that a multiplier gives after a reset: unary(x) AND spread(y). */
public final class MultiplierModel {
  private final StreamSpec spec;
  private final Polarity polarity;
  private final Draws draws;
  private final LongFunction<boolean[]> left;
  private final LongFunction<boolean[]> right;

  /** Models the unipolar multiplier with internal generators. */
  public MultiplierModel(StreamSpec spec) {
    this(spec, Polarity.UNIPOLAR);
  }

  /** Models the multiplier with internal generators. */
  public MultiplierModel(StreamSpec spec, Polarity polarity) {
    this(spec, polarity, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the multiplier with other random bits. */
  @Internal
  public MultiplierModel(StreamSpec spec, Polarity polarity, RandomSupply supply) {
    this(spec, polarity, Slots.plain(spec.length()), supply);
  }

  /** The same for any slots. */
  @Internal
  public MultiplierModel(StreamSpec spec, Polarity polarity, Slots slots, RandomSupply supply) {
    this.spec = spec;
    this.polarity = polarity;
    this.draws = new Draws(supply, slots);
    this.left = Encodings.of(spec, Format.UNARY, draws, 0);
    this.right = Encodings.of(spec, Format.SPREAD, draws, 0);
  }

  /** Returns the next count, 0..N. */
  public int multiply(long x, long y) {
    return Frames.count(frames(x, y)[2]);
  }

  /** The same in pulses of the longest frame, given the value of the port that chooses N. */
  @Internal
  public int multiply(long x, long y, long log2Length) {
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
    boolean[] unary = left.apply(codes.x());
    boolean[] spread = right.apply(codes.y());
    return new boolean[][] {unary, spread, Pulses.multiply(unary, spread, polarity)};
  }

  /** Returns the mean and variance of the count. */
  public Moments theory(long x, long y) {
    CodePair codes = CodePair.of(x, y, spec, polarity);
    Theory theory = new Theory(spec);
    return polarity == Polarity.BIPOLAR
        ? theory.bipolarProduct(codes.x(), codes.y())
        : theory.product(codes.x(), codes.y());
  }
}
