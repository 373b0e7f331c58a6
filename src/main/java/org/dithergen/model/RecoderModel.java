package org.dithergen.model;

import java.util.function.IntFunction;
import org.dithergen.Internal;
import org.dithergen.spec.Format;
import org.dithergen.spec.Limits;

/** The frames that the recoder gives after a reset. */
public final class RecoderModel {
  private final int length;
  private final IntFunction<boolean[]> arrange;

  /** Models the recoder with an internal generator. */
  public RecoderModel(Format format, int length, long seed) {
    this(format, length, RandomSupply.seeded(seed, Limits.USUAL_LFSR_BITS));
  }

  /** Models the recoder with other random bits. */
  @Internal
  public RecoderModel(Format format, int length, RandomSupply supply) {
    this.length = Limits.length(length);
    this.arrange =
        format == Format.UNARY
            ? ones -> Frames.unary(ones, length)
            : new SpreaderModel(length, supply)::spread;
  }

  /** Returns the next frame: as many ones as the given one has, in the recoder's format. */
  public boolean[] recode(boolean[] frame) {
    return arrange.apply(Frames.count(Pulses.requireLength(frame, length)));
  }
}
