package org.dithergen.model;

import java.util.Arrays;
import java.util.List;
import org.dithergen.spec.MxSpec;

/** The Microscaling blocks that an MX maker gives after a reset. */
public final class MxModel {
  private final ConversionModel model;

  /**
   * One block, in which an element stands for its own number times 2^(scale - 127).
   *
   * @param scale the E8M0 code
   * @param elements the 32 codes
   */
  public record Block(int scale, List<Long> elements) {}

  /** Models the hardware with internal generators. */
  public MxModel(MxSpec spec) {
    model = new ConversionModel(spec.conversion());
  }

  /** Returns the next block, given its 32 samples' codes, beat by beat and lane by lane. */
  public Block convert(long... samples) {
    ConversionModel.Results results = model.convert(samples);
    return new Block(results.scale(), Arrays.stream(results.codes()).boxed().toList());
  }
}
