package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dithergen.blocks.Spreader;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.Moments;
import org.dithergen.model.SpreaderModel;
import org.dithergen.spec.Polarity;

/** A count as a frame with exactly that many ones, evenly spaced. */
public final class SpreaderDefinition implements Definition {

  @Override
  public String name() {
    return "spreader";
  }

  @Override
  public String summary() {
    return "a count to evenly spaced pulses";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Parameters.withRandomBits(Parameters.LENGTH);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.shortFrames(given);
  }

  @Override
  public Contract define(Choices choices) {
    int length = StreamDefinitions.length(choices);
    RandomBits bits = choices.randomBits();
    Estimation behaviour =
        StreamDefinitions.framing(
                Field.number("count", FixedPoint.count(length, Polarity.UNIPOLAR)),
                length,
                supply -> {
                  SpreaderModel golden = new SpreaderModel(length, supply);
                  return ones -> golden.spread((int) ones);
                })
            .withTheory(in -> new Moments((double) in[0], OptionalDouble.of(0)));
    Claim exact =
        Claim.ofResult(
            "a frame has exactly as many ones as its count asks for",
            (in, count) -> count.eq(in.get(0)));
    return Contract.of(
            new Spreader(length, bits.seed(), bits.entropy(), bits.lfsrBits()), behaviour)
        .claim(Optional.of(exact))
        .build();
  }
}
