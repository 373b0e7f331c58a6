package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Map;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.blocks.Nvfp4;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.number.ScaledFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.ScaleRule;

/** Floating-point samples as NVFP4. */
public final class Nvfp4Definition extends ScaledDefinition {
  public static final Parameter<Boolean> TILES =
      Parameter.flag(
          "tiles", "For nvfp4: 256 samples share a scale, as a tile of 16x16 does, and not 16.");

  private static final ScaledFormat FORMAT = ScaledFormat.NVFP4;

  @Override
  public String name() {
    return "nvfp4";
  }

  @Override
  public String summary() {
    return "floating point to NVFP4";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatDefinitions.parameters(FloatDefinitions.FROM, SCALE_RULE, TILES, PACKETS);
  }

  @Override
  int usualLength() {
    return FORMAT.size();
  }

  @Override
  Conversion unmarked(Choices choices) {
    ConverterSpec elements =
        FloatDefinitions.spec(
            choices,
            choices.get(FloatDefinitions.FROM, FloatFormat.FP32),
            FORMAT.elements(),
            usualLength(),
            Order.NESTED);
    ScaleRule rule = rule(choices, FORMAT.scale());
    int rows = choices.getAdded(TILES, false) ? FORMAT.size() : 1;
    return elements
        .asGiven()
        .scaled(new Scaling(rows * FORMAT.size(), FORMAT.scale(), rule), FORMAT.elements());
  }

  @Override
  BlockBuilder hardware(Conversion conversion) {
    return new Nvfp4(conversion);
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return FloatDefinitions.help(
        Map.of(
            FloatDefinitions.FROM,
            "The samples' format: " + FloatDefinitions.FLOATS,
            ScaledDefinition.SCALE_RULE,
            "nearest, no-clip: a group's scale is NVIDIA's, which may clip, or the least that does not. Default: no-clip with a random scheme, else nearest.",
            Parameters.LANES,
            "Samples of a beat, a divisor of 16.",
            Parameters.STAGES,
            STAGES_HELP));
  }
}
