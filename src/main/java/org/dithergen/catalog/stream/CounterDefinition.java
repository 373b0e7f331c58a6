package org.dithergen.catalog.stream;

import java.util.List;
import org.dithergen.blocks.PulseCounter;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.Pulses;
import org.dithergen.spec.Polarity;

/** The number of ones in each frame. */
public final class CounterDefinition implements Definition {

  @Override
  public String name() {
    return "counter";
  }

  @Override
  public String summary() {
    return "a frame to its count";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(Parameters.LENGTH);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.shortFrames(given);
  }

  @Override
  public Contract define(Choices choices) {
    int length = StreamDefinitions.length(choices);
    Field count = Field.number("result", FixedPoint.count(length, Polarity.UNIPOLAR));
    return Contract.of(
            new PulseCounter(length),
            Protocol.answering(StreamDefinitions.pulses(length), PortStream.strobe("out", count)),
            new FrameBehaviour(length, 1, 1, supply -> in -> new long[] {Pulses.count(in[0])}))
        .build();
  }
}
