package org.dithergen.model;

import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.Internal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.Limits;
import org.dithergen.spec.MxSpec;

/** The Microscaling blocks that an MX maker gives after a reset. */
public final class MxModel {
  private final ConverterSpec elements;
  private final int lanes;
  private final RandomSupply supply;
  private final FloatRounding rounding;
  private final FloatBatch block = new FloatBatch(MxSpec.BLOCK);

  /**
   * One block, in which an element stands for its own number times 2^(scale - 127).
   *
   * @param scale the E8M0 code
   * @param elements the 32 codes
   */
  public record Block(int scale, List<Long> elements) {}

  /** Models the hardware with internal generators. */
  public MxModel(MxSpec spec) {
    this(spec, RandomSupply.seeded(spec.plan().seed(), spec.plan().lfsrBits()));
  }

  /** Models the hardware with other random bits. */
  @Internal
  public MxModel(MxSpec spec, RandomSupply supply) {
    this.supply = supply;
    elements = spec.elements();
    lanes = spec.plan().lanes();
    rounding = FloatRounding.of(spec, supply);
  }

  /** Returns the next block, given its 32 samples' codes, beat by beat and lane by lane. */
  public Block convert(long... samples) {
    Limits.count("samples in a block", samples.length, MxSpec.BLOCK);
    for (int i = 0; i < samples.length; i++) {
      block.values[i] = (float) elements.from().decode(samples[i]);
    }
    rounding.split(block, samples.length);
    for (int first = 0; first < samples.length; first += lanes) {
      supply.atBeat(first / lanes);
      rounding.decide(block, first, first + lanes);
    }
    rounding.join(block, samples.length);
    return new Block(
        block.scales[0],
        IntStream.range(0, samples.length)
            .mapToObj(i -> elements.to().encode(block.results[i]))
            .toList());
  }
}
