package org.dithergen.catalog.stream;

import java.util.List;
import org.dithergen.blocks.AndMultiplier;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.Pulses;
import org.dithergen.spec.Polarity;

/** Two frames multiplied pulse by pulse. */
public final class AndMultiplierDefinition implements Definition {

  @Override
  public String name() {
    return "and-multiplier";
  }

  @Override
  public String summary() {
    return "the product of two frames";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(Parameters.LENGTH, Parameters.BIPOLAR);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.shortFrames(given);
  }

  @Override
  public Contract define(Choices choices) {
    int length = StreamDefinitions.length(choices);
    Polarity polarity = StreamDefinitions.polarity(choices);
    return Contract.of(
            new AndMultiplier(length, polarity),
            Protocol.answering(
                PortStream.frames("in", length, polarity, "x", "y"),
                PortStream.frames("pulse", length, polarity, "pulse")),
            new FrameBehaviour(
                length,
                2,
                length,
                supply -> in -> FrameBehaviour.beats(Pulses.multiply(in[0], in[1], polarity))))
        .build();
  }
}
