package org.dithergen.blocks;

import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.number.Arithmetic;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;

/** Operands in, and out their exact value, rounded once. It takes an operation a cycle. */
@Internal
public final class Calculator extends BlockBuilder {
  private final String name;
  private final Conversion conversion;

  /** Describes a block of this name, whose conversion has some arithmetic. */
  public Calculator(String name, Conversion conversion) {
    this.name = name;
    this.conversion = conversion;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    Arithmetic arithmetic = conversion.arithmetic();
    return RoundingStream.converting(
        name,
        "Works out %s exactly, and rounds it once to %s%s%s."
            .formatted(
                Ports.formula(arithmetic),
                conversion.to().format(),
                arithmetic.zero().isPresent() ? ", plus zero" : "",
                conversion.to().saturates() ? ", saturating" : ""),
        conversion,
        seeding);
  }
}
