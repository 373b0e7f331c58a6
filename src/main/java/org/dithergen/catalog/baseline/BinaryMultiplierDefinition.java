package org.dithergen.catalog.baseline;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.BinaryMultiplier;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.spec.Limits;

/** The exact product of two operands, one bit a cycle. */
public final class BinaryMultiplierDefinition implements Definition {

  @Override
  public String name() {
    return "binary-multiplier";
  }

  @Override
  public String summary() {
    return "baseline: exact serial shift and add";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(Parameters.WIDTH);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return given.orElse(Parameters.WIDTH, 3);
  }

  @Override
  public Contract define(Choices choices) {
    int width = Limits.width(choices.get(Parameters.WIDTH, StreamDefinitions.USUAL_WIDTH));
    FixedPoint operand = FixedPoint.word(width, false, width);
    PortFormat product =
        FixedPoint.range(
            0, operand.largestCode() * operand.largestCode(), operand.gain() * operand.gain());
    Estimation behaviour =
        Estimation.of(
            List.of(Field.number("x", operand), Field.number("y", operand)),
            PortStream.handshake("out", Field.number("result", product)),
            supply -> in -> new long[] {in[0] * in[1]},
            in -> new double[] {in[0] * in[1]});
    Claim exact =
        Claim.ofResult(
            "the result is exactly x*y", (in, result) -> result.eq(in.get(0).multiply(in.get(1))));
    return Contract.of(new BinaryMultiplier(width), behaviour).claim(Optional.of(exact)).build();
  }
}
