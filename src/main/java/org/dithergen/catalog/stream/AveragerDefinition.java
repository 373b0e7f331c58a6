package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.blocks.Averager;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.hdl.Signal;
import org.dithergen.model.AveragerModel;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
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
    return PairCore.parameters();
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
    PairCore core =
        PairCore.of(
            choices, (own, polarity) -> StreamBounds.of(own, StreamBounds.truncation(own), 1, 1));
    StreamSpec spec = core.spec();
    Polarity polarity = core.polarity();
    Slots slots = core.slots();
    Function<List<Signal>, Signal> sum =
        in -> StreamClaims.share(in.get(0)).add(StreamClaims.share(in.get(1)));
    return core.contract(
            new Averager(spec, polarity, slots),
            1,
            supply -> new AveragerModel(spec, polarity, slots, supply)::average,
            (x, y) -> (x + y) / 2,
            own -> {
              AveragerModel ideal = new AveragerModel(own, polarity);
              return in -> ideal.theory(in[0], in[1]);
            })
        .claim(core.claim("the exact average", spec.width() + 1, sum))
        .invariants(
            FrameInvariants.ofCore(
                spec,
                slots,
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
