package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Map;
import org.dithergen.blocks.MuxAverager;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.MuxAveragerModel;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** A frame that takes half its pulses from each of two others. */
public final class MuxAveragerDefinition implements Definition {

  @Override
  public String name() {
    return "mux-averager";
  }

  @Override
  public String summary() {
    return "the average of two frames";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Parameters.withRandomBits(Parameters.SCHEME, Parameters.LENGTH);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.shortFrames(given);
  }

  @Override
  public Contract define(Choices choices) {
    StreamSpec spec = StreamDefinitions.spec(choices, StreamDefinitions.scheme(choices), 1);
    int length = spec.length();
    return Contract.of(
            new MuxAverager(spec),
            Protocol.answering(
                PortStream.frames("in", length, Polarity.UNIPOLAR, "x", "y"),
                StreamDefinitions.pulses(length)),
            new FrameBehaviour(
                length,
                2,
                length,
                supply -> {
                  MuxAveragerModel golden = new MuxAveragerModel(spec, supply);
                  return in -> FrameBehaviour.beats(golden.average(in[0], in[1]));
                }))
        .build();
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(Parameters.SCHEME, Parameters.WITHOUT_SOBOL);
  }
}
