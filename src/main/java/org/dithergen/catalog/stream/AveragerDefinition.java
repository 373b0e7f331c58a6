package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.blocks.Averager;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.hdl.Signal;
import org.dithergen.model.AveragerModel;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** The mean of two operands, as the ones of a MUX between their unary frames. */
public final class AveragerDefinition implements Definition {

  @Override
  public String name() {
    return "averager";
  }

  @Override
  public String summary() {
    return "(x+y)/2 as a count of pulses";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return StreamFamily.parameters(Parameters.BIPOLAR);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamFamily.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(StreamFamily.errorSweep(true));
  }

  @Override
  public Contract define(Choices choices) {

    StreamSpec spec = StreamFamily.spec(choices);
    Polarity polarity = StreamFamily.polarity(choices);
    AveragerModel ideal = new AveragerModel(spec, polarity);
    Estimation behaviour =
        StreamFamily.ofTwo(
                spec,
                polarity,
                supply -> new AveragerModel(spec, polarity, supply)::average,
                (x, y) -> (x + y) / 2)
            .withTheory(in -> ideal.theory(in[0], in[1]));
    Bounds bounds = StreamBounds.of(spec, StreamBounds.truncation(spec), 1, 1);
    Function<List<Signal>, Signal> sum =
        in -> StreamClaims.share(in.get(0)).add(StreamClaims.share(in.get(1)));
    return Contract.of(new Averager(spec, polarity), behaviour)
        .bounds(bounds)
        .claim(StreamClaims.near(spec, bounds, "the exact average", spec.width() + 1, sum))
        .invariants(
            FrameInvariants.ofCore(
                spec,
                "mixed",
                frames -> {
                  FrameSumProof.Kept offset = frames.offset("x_encoder");
                  return frames.inTurn(
                      "average",
                      frames.unary("x_encoder", 0, offset),
                      frames.unary(
                          "y_encoder",
                          1,
                          spec.scheme().isRandom() ? offset.map(Signal::not) : offset));
                }))
        .frames(
            () -> {
              AveragerModel golden = new AveragerModel(spec, polarity);
              return in -> golden.frames(in[0], in[1]);
            })
        .build();
  }
}
