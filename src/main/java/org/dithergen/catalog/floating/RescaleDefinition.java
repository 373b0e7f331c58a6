package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Map;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.number.Arithmetic;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.SpecException;

/** An accumulator as a narrow integer. */
public final class RescaleDefinition extends ArithmeticDefinition {
  /** TensorFlow Lite's multipliers are the positive numbers of int32. */
  private static final int USUAL_MULTIPLIER_BITS = 31;

  private static final int MOST_RESULT_BITS = 32;
  private static final int USUAL_RANDOM_BITS = 8;

  static final Parameter<Integer> MULTIPLIER_BITS =
      Parameter.whole(
          "multiplier-bits",
          "M",
          "m",
          "Bits of the unsigned multiplier. With those of --from, at most 64.");

  @Override
  public String name() {
    return "rescale";
  }

  @Override
  public String summary() {
    return "an accumulator to a narrow integer";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatDefinitions.parameters(FloatDefinitions.FROM, MULTIPLIER_BITS, FloatDefinitions.TO);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return super.proofSizes(given)
        .orElse(FloatDefinitions.FROM, FixedFormat.signed(8))
        .orElse(MULTIPLIER_BITS, 4);
  }

  @Override
  int usualRandomBits(NumberFormat to) {
    return USUAL_RANDOM_BITS;
  }

  @Override
  Job job(Choices choices) {
    FixedFormat from = integers(choices, FloatDefinitions.FROM, Integer.SIZE, Long.SIZE - 1);
    int room = Long.SIZE - from.bits();
    int bits = choices.get(MULTIPLIER_BITS, Math.min(room, USUAL_MULTIPLIER_BITS));
    Limits.require("multiplier-bits, with --from " + from + ",", bits, 1, room);
    FixedFormat to = integers(choices, FloatDefinitions.TO, Byte.SIZE, MOST_RESULT_BITS);
    return new Job(Arithmetic.rescaling(from, bits, to), to);
  }

  private static FixedFormat integers(
      Choices choices, Parameter<NumberFormat> parameter, int usualBits, int mostBits) {
    NumberFormat format = choices.get(parameter, FixedFormat.signed(usualBits));
    if (format instanceof FixedFormat fixed && fixed.bits() <= mostBits) {
      return fixed;
    }
    throw new SpecException(
        "rescale needs integers of up to %s bits for %s, not %s; choose a format such as int%s"
            .formatted(mostBits, parameter.option(), format, usualBits));
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return FloatDefinitions.help(
        Map.of(
            FloatDefinitions.FROM,
            "The accumulator's format: intK or uintK.",
            FloatDefinitions.TO,
            "The result's format: intK or uintK.",
            Parameters.LANES,
            "Operations of a beat, 1..256."));
  }
}
