package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.Converter;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.RoundingDefinitions;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Encoding;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.SpecException;

/** Samples of one number format in another. */
public final class ConverterDefinition implements Definition {
  @Override
  public String name() {
    return "converter";
  }

  @Override
  public String summary() {
    return "between floating-point and integer formats";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatDefinitions.parameters(
        FloatDefinitions.ANY_FROM, FloatDefinitions.TO, FloatDefinitions.SATURATE);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return FloatDefinitions.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(FloatDefinitions.errorSweep(Settings.NONE));
  }

  @Override
  public List<Settings> onSignals(Settings given) {
    if (given.get(FloatDefinitions.ANY_FROM).flatMap(Encoding::scaled).isPresent()) {
      throw new SpecException(
          "a signal has no scales; drop --signal and --input, or choose a --from without them");
    }
    return RoundingDefinitions.onSignals(given, ConverterSpec.USUAL_LENGTH);
  }

  @Override
  public Contract define(Choices choices) {
    Conversion conversion = conversion(choices);
    return FloatDefinitions.oneByOne(choices, new Converter(conversion), conversion);
  }

  private static Conversion conversion(Choices choices) {
    Encoding from = choices.get(FloatDefinitions.ANY_FROM, Encoding.of(FloatFormat.FP32));
    NumberFormat to = choices.get(FloatDefinitions.TO, FloatFormat.BF16);
    Conversion plain =
        FloatDefinitions.spec(
                choices, from.elements(), to, ConverterSpec.USUAL_LENGTH, Order.SHUFFLED)
            .withSaturation(choices.get(FloatDefinitions.SATURATE, false))
            .asGiven();
    return from.scaled()
        .map(format -> plain.withArithmetic(Arithmetic.scaling(format.elements(), format.scale())))
        .orElse(plain)
        .simplified()
        .withMarks(RoundingDefinitions.marksPasses(choices), false);
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return FloatDefinitions.help(Map.of());
  }
}
