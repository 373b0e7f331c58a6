package org.dithergen.catalog.floating;

import java.util.List;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.number.Arithmetic;
import org.dithergen.spec.FloatFormat;

/** a·b + c. */
public final class FmaDefinition extends ArithmeticDefinition {
  @Override
  public String name() {
    return "fma";
  }

  @Override
  public String summary() {
    return "floating-point a*b + c, rounded once";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatDefinitions.parameters(
        FloatDefinitions.FROM, ADDEND, FloatDefinitions.TO, FloatDefinitions.SATURATE);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return super.proofSizes(given).orElse(FloatDefinitions.FROM, FloatFormat.E4M3);
  }

  @Override
  Job job(Choices choices) {
    FloatFormat from = floating(choices, FloatDefinitions.FROM, FloatFormat.BF16);
    FloatFormat to = floating(choices, FloatDefinitions.TO, from);
    return new Job(Arithmetic.multiplyAdd(from, floating(choices, ADDEND, to)), to);
  }
}
