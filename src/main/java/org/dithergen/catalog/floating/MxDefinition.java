package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Map;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.blocks.Mx;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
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
    return FloatDefinitions.parameters(
        FloatDefinitions.FROM, FloatDefinitions.TO, SCALE_RULE, PACKETS);
  }

  @Override
  int usualLength() {
    return MxSpec.BLOCK;
  }

  @Override
  Conversion unmarked(Choices choices) {
    ConverterSpec elements =
        FloatDefinitions.spec(
            choices,
            choices.get(FloatDefinitions.FROM, FloatFormat.FP32),
            choices.get(FloatDefinitions.TO, FloatFormat.E4M3),
            usualLength(),
            Order.SHUFFLED);
    return new MxSpec(elements, rule(choices, ScaleFormat.E8M0)).conversion();
  }

  @Override
  BlockBuilder hardware(Conversion conversion) {
    return new Mx(conversion);
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return FloatDefinitions.help(
        Map.of(
            FloatDefinitions.FROM,
            "The samples' format: " + FloatDefinitions.FLOATS,
            FloatDefinitions.TO,
            "The elements' format: e5m2, e4m3, e3m2, e2m3, e2m1 or int8.",
            ScaledDefinition.SCALE_RULE,
            "ocp, no-clip: a group's scale is the standard's, which may clip, or the least that does not. Default: no-clip with a random scheme, else ocp.",
            Parameters.LANES,
            "Samples of a beat, a divisor of 32.",
            Parameters.STAGES,
            STAGES_HELP));
  }
}
