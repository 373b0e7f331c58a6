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
import org.dithergen.catalog.rounding.RoundingFamily;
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
    return FloatFamily.parameters(FloatFamily.ANY_FROM, FloatFamily.TO, FloatFamily.SATURATE);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return FloatFamily.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(FloatFamily.errorSweep(Settings.NONE));
  }

  @Override
  public List<Settings> onSignals(Settings given) {
    if (given.get(FloatFamily.ANY_FROM).flatMap(Encoding::scaled).isPresent()) {
      throw new SpecException(
          "a signal has no scales; drop --signal and --input, or choose a --from without them");
    }
    return RoundingFamily.onSignals(given, ConverterSpec.USUAL_LENGTH);
  }

  @Override
  public Contract define(Choices choices) {
    Conversion conversion = conversion(choices);
    return FloatFamily.oneByOne(choices, new Converter(conversion), conversion);
  }

  private static Conversion conversion(Choices choices) {
    Encoding from = choices.get(FloatFamily.ANY_FROM, Encoding.of(FloatFormat.FP32));
    NumberFormat to = choices.get(FloatFamily.TO, FloatFormat.BF16);
    Conversion plain =
        FloatFamily.spec(choices, from.elements(), to, ConverterSpec.USUAL_LENGTH, Order.SHUFFLED)
            .withSaturation(choices.get(FloatFamily.SATURATE, false))
            .asGiven();
    return from.scaled()
        .map(format -> plain.of(Arithmetic.scaling(format.elements(), format.scale())))
        .orElse(plain)
        .simplified()
        .withMarks(RoundingFamily.marksPasses(choices), false);
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return FloatFamily.help(Map.of());
  }
}
