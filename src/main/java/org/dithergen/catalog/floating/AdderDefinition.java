package org.dithergen.catalog.floating;

import java.util.List;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.number.Arithmetic;
import org.dithergen.spec.FloatFormat;

/** a + b. */
public final class AdderDefinition extends ArithmeticDefinition {
  @Override
  public String name() {
    return "adder";
  }

  @Override
  public String summary() {
    return "floating-point sum, rounded once";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatDefinitions.parameters(
        FloatDefinitions.FROM, FloatDefinitions.TO, FloatDefinitions.SATURATE);
  }

  @Override
  Job job(Choices choices) {
    FloatFormat from = floating(choices, FloatDefinitions.FROM, FloatFormat.BF16);
    return new Job(Arithmetic.sum(from), floating(choices, FloatDefinitions.TO, from));
  }
}
