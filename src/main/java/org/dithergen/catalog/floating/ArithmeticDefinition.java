package org.dithergen.catalog.floating;

import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.Calculator;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.RoundingDefinitions;
import org.dithergen.number.Arithmetic;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.SpecException;

/** What the blocks share that work out an exact value and round it once. */
public abstract class ArithmeticDefinition implements Definition {
  static final Parameter<NumberFormat> ADDEND =
      FloatDefinitions.format(
          "addend", "H", "plus_", "The format of c. Default: that of the results.");

  /** A small update of a large weight must not be lost, even in a wide format. */
  private static final int FEWEST_USUAL_RANDOM_BITS = 16;

  /** An operation, and what it is rounded to. */
  record Job(Arithmetic arithmetic, NumberFormat to) {}

  /** Reads the parameters that are the block's own. */
  abstract Job job(Choices choices);

  @Override
  public Settings proofSizes(Settings given) {
    return FloatDefinitions.proofSizes(given);
  }

  @Override
  public final Optional<ErrorSweep> errorSweep() {
    return Optional.of(FloatDefinitions.errorSweep(Settings.NONE));
  }

  /** For floating-point operands, whose format the results have by default. */
  @Override
  public Map<Parameter<?>, String> help() {
    return FloatDefinitions.help(
        Map.of(
            FloatDefinitions.FROM,
            "The operands' format: " + FloatDefinitions.FLOATS,
            FloatDefinitions.TO,
            "The results' floating-point format. Default: that of --from.",
            Parameters.LANES,
            "Operations of a beat, 1..256."));
  }

  /** R, unless it is chosen, or no fraction is that long. */
  int usualRandomBits(NumberFormat to) {
    return Math.max(FEWEST_USUAL_RANDOM_BITS, FloatFormat.FP32.precision() - to.precision());
  }

  @Override
  public final Contract define(Choices choices) {
    Job job = job(choices);
    int randomBits =
        Math.min(usualRandomBits(job.to), Math.max(1, job.arithmetic.longestFraction(job.to)));
    Conversion conversion =
        FloatDefinitions.spec(
                choices,
                job.arithmetic.from(),
                job.to,
                ConverterSpec.USUAL_LENGTH,
                Order.NESTED,
                randomBits,
                parameters().contains(Parameters.LANES))
            .withSaturation(
                job.to instanceof FloatFormat && choices.getAdded(FloatDefinitions.SATURATE, false))
            .asGiven()
            .withArithmetic(job.arithmetic)
            .simplified()
            .withMarks(RoundingDefinitions.marksPasses(choices), false);
    return FloatDefinitions.oneByOne(choices, new Calculator(name(), conversion), conversion);
  }

  /** Reads a format that must be floating point. */
  final FloatFormat floating(
      Choices choices, Parameter<NumberFormat> parameter, FloatFormat usual) {
    NumberFormat format =
        parameter.equals(ADDEND)
            ? choices.getAdded(parameter, usual)
            : choices.get(parameter, usual);
    if (format instanceof FloatFormat floating) {
      return floating;
    }
    throw new SpecException(
        "%s needs a floating-point format for %s, not %s; choose one such as bf16"
            .formatted(name(), parameter.option(), format));
  }
}
