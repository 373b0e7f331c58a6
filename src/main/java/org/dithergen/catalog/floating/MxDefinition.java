package org.dithergen.catalog.floating;

import java.util.List;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.blocks.Mx;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.number.ScaleFormat;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.Order;

/** Floating-point samples as OCP Microscaling blocks. */
public final class MxDefinition extends ScaledDefinition {
  @Override
  public String name() {
    return "mx";
  }

  @Override
  public String summary() {
    return "floating point to OCP MX blocks";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatFamily.parameters(FloatFamily.FROM, FloatFamily.TO, SCALE_RULE, PACKETS);
  }

  @Override
  int usualLength() {
    return MxSpec.BLOCK;
  }

  @Override
  Conversion unmarked(Choices choices) {
    ConverterSpec elements =
        FloatFamily.spec(
            choices,
            choices.get(FloatFamily.FROM, FloatFormat.FP32),
            choices.get(FloatFamily.TO, FloatFormat.E4M3),
            usualLength(),
            Order.SHUFFLED);
    return new MxSpec(elements, rule(choices, ScaleFormat.E8M0)).conversion();
  }

  @Override
  BlockBuilder hardware(Conversion conversion) {
    return new Mx(conversion);
  }
}
