package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.Encoder;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.EncoderModel;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/** One operand as a unary or a spread frame. */
public final class EncoderDefinition implements Definition {

  @Override
  public String name() {
    return "encoder";
  }

  @Override
  public String summary() {
    return "an operand to a frame of N pulses";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return StreamDefinitions.parameters(Parameters.FORMAT);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(StreamDefinitions.errorSweep(true));
  }

  @Override
  public Contract define(Choices choices) {
    StreamSpec spec = StreamDefinitions.spec(choices);
    Format format = StreamDefinitions.format(choices);
    if (spec.scheme().hasIndependentPulses()) {
      choices.idle("stochastic pulses come in no order", Parameters.FORMAT);
    }
    EncoderModel ideal = new EncoderModel(spec, format);
    Field operand = Field.number("x", StreamDefinitions.operand(spec, Polarity.UNIPOLAR));
    Estimation behaviour =
        StreamDefinitions.framing(
                operand, spec.length(), supply -> new EncoderModel(spec, format, supply)::encode)
            .withTheory(in -> ideal.theory(in[0]));
    Bounds bounds =
        StreamBounds.of(spec, StreamBounds.truncation(spec), format == Format.UNARY ? 0.5 : 1, 1);
    return Contract.of(new Encoder(spec, format), behaviour)
        .bounds(bounds)
        .claim(
            StreamClaims.near(
                spec,
                Slots.plain(spec.length()),
                bounds,
                "N*x",
                spec.width(),
                in -> Claim.wide(in.get(0))))
        .invariants(
            FrameInvariants.ofEncoder(
                spec,
                frames ->
                    switch (format) {
                      case UNARY ->
                          frames.unary("x_encoder", 0, frames.offset("x_encoder")).pulses();
                      case SPREAD -> frames.spread("x_encoder", 0, Optional.empty()).all();
                    }))
        .frames(
            () -> {
              EncoderModel own = new EncoderModel(spec, format);
              EncoderModel other = new EncoderModel(spec.withSeed(spec.seed() + 1), format);
              return in -> {
                boolean[] frame = own.encode(in[0]);
                return new boolean[][] {frame, other.encode(in[0]), frame};
              };
            })
        .build();
  }
}
