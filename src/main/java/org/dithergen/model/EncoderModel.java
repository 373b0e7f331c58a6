package org.dithergen.model;

import java.util.function.LongFunction;
import org.dithergen.Internal;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** The frames that an encoder gives after a reset, exact to the pulse. */
public final class EncoderModel {
  private final StreamSpec spec;
  private final Format format;
  private final Draws draws;
  private final LongFunction<boolean[]> encoding;

  /** Models the encoder with internal generators. */
  public EncoderModel(StreamSpec spec, Format format) {
    this(spec, format, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the encoder with other random bits. */
  @Internal
  public EncoderModel(StreamSpec spec, Format format, RandomSupply supply) {
    this.spec = spec;
    this.format = format;
    this.draws = new Draws(supply, spec.length());
    this.encoding = Encodings.of(spec, format, draws, 0);
  }

  /** Returns the next frame, for an operand that stands for x / 2^W. */
  public boolean[] encode(long x) {
    long code = Encodings.code(x, spec.width(), Polarity.UNIPOLAR);
    draws.next();
    return encoding.apply(code);
  }

  /** Returns the mean and variance of the number of ones. */
  public Moments theory(long x) {
    return new Theory(spec).encoder(format, Encodings.code(x, spec.width(), Polarity.UNIPOLAR));
  }
}
