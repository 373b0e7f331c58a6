package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Encoding;
import org.dithergen.number.ScaledFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;

/** A dot product of narrow elements, plus an addend. */
public final class DotDefinition extends ArithmeticDefinition {
  private static final int MOST_TERMS = 64;
  private static final int USUAL_TERMS = 8;

  static final Parameter<Integer> TERMS =
      Parameter.whole(
          "terms",
          "T",
          "t",
          "The products in a sum, 2..%s. Default: a scale group's, or else %s."
              .formatted(MOST_TERMS, USUAL_TERMS));

  @Override
  public String name() {
    return "dot";
  }

  @Override
  public String summary() {
    return "dot product plus addend, rounded once";
  }

  /** The terms' ports are numbered, so there are no lanes. */
  @Override
  public List<Parameter<?>> parameters() {
    return FloatDefinitions.parameters(
            FloatDefinitions.ANY_FROM,
            TERMS,
            ADDEND,
            FloatDefinitions.TO,
            FloatDefinitions.SATURATE)
        .stream()
        .filter(parameter -> !parameter.equals(Parameters.LANES))
        .toList();
  }

  @Override
  public Settings proofSizes(Settings given) {
    return super.proofSizes(given)
        .orElse(FloatDefinitions.ANY_FROM, Encoding.of(FloatFormat.E2M1))
        .orElse(FloatDefinitions.TO, FloatFormat.E5M2)
        .orElse(TERMS, 2);
  }

  @Override
  Job job(Choices choices) {
    Encoding from = choices.get(FloatDefinitions.ANY_FROM, Encoding.of(FloatFormat.E4M3));
    if (from.elements().bits() > Byte.SIZE) {
      throw new SpecException(
          "dot takes elements of up to 8 bits, and %s has %s; choose a format such as e4m3 or int8, or use fma"
              .formatted(from, from.elements().bits()));
    }
    int terms = choices.get(TERMS, from.scaled().map(ScaledFormat::size).orElse(USUAL_TERMS));
    FloatFormat to = floating(choices, FloatDefinitions.TO, FloatFormat.BF16);
    return new Job(
        Arithmetic.dot(
            from, Limits.require("terms", terms, 2, MOST_TERMS), floating(choices, ADDEND, to)),
        to);
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return FloatDefinitions.help(
        Map.of(
            FloatDefinitions.ANY_FROM,
            "The elements' format, of up to 8 bits: such as e4m3, e5m2, e2m1 or int8. Or "
                + StringUtils.join(ScaledFormat.values(), ", ")
                + ", with inputs for the scales.",
            FloatDefinitions.TO,
            "The result's floating-point format."));
  }
}
