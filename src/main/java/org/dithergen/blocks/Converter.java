package org.dithergen.blocks;

import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ConverterSpec;

/**
 * One sample a cycle in (in_valid, in_ready, x), and out its value in another format (out_valid,
 * out_ready, result). Draw groups of N samples are counted from the reset. With several lanes, a
 * beat has the ports x0, x1, ... and result0, result1, ...
 */
public final class Converter extends BlockBuilder {
  private final Conversion conversion;

  /** Describes a converter. */
  public Converter(ConverterSpec spec) {
    this(spec.conversion());
  }

  /** The same with options that a spec does not have. */
  @Internal
  public Converter(Conversion conversion) {
    this.conversion = conversion;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    return RoundingStream.converting(
        "converter",
        "Turns %s into %s%s."
            .formatted(
                conversion.from()
                    + conversion
                        .arithmetic()
                        .scale()
                        .map(format -> " times a scale of " + format)
                        .orElse(""),
                conversion.to().format(),
                conversion.to().saturates() ? ", saturating" : ""),
        conversion,
        seeding);
  }
}
