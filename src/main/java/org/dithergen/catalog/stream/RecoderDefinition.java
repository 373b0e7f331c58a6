package org.dithergen.catalog.stream;

import java.util.List;
import org.dithergen.blocks.Recoder;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.RecoderModel;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;

/** A frame with as many ones as another, in a chosen format. */
public final class RecoderDefinition implements Definition {

  @Override
  public String name() {
    return "recoder";
  }

  @Override
  public String summary() {
    return "any frame to a unary or spread one";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Parameters.withRandomBits(Parameters.FORMAT, Parameters.LENGTH);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.shortFrames(given);
  }

  @Override
  public Contract define(Choices choices) {
    Format format = StreamDefinitions.format(choices);
    int length = StreamDefinitions.length(choices);
    RandomBits bits = choices.randomBits();
    return Contract.of(
            new Recoder(format, length, bits.seed(), bits.entropy(), bits.lfsrBits()),
            Protocol.answering(
                PortStream.frames("in", length, Polarity.UNIPOLAR, "in_pulse"),
                StreamDefinitions.pulses(length)),
            new FrameBehaviour(
                length,
                1,
                length,
                supply -> {
                  RecoderModel golden = new RecoderModel(format, length, supply);
                  return in -> FrameBehaviour.beats(golden.recode(in[0]));
                }))
        .build();
  }
}
