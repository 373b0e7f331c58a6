package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.Multiplier;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.hdl.Signal;
import org.dithergen.model.MultiplierModel;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;

/** The product of two operands, as the ones of unary(x) AND spread(y). */
public final class MultiplierDefinition implements Definition {

  @Override
  public String name() {
    return "multiplier";
  }

  @Override
  public String summary() {
    return "x*y as a count of pulses";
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

  /** That one is unsigned. */
  @Override
  public Optional<String> baseline(Settings resolved) {
    return Optional.of("binary-multiplier")
        .filter(unused -> !resolved.get(Parameters.BIPOLAR).orElse(false));
  }

  @Override
  public Contract define(Choices choices) {
    PairCore core = PairCore.of(choices, MultiplierDefinition::bounds);
    StreamSpec spec = core.spec();
    Polarity polarity = core.polarity();
    Slots slots = core.slots();
    int stages = Encoders.stages(spec, slots, Format.SPREAD);
    boolean drawsLate = slots.lengthPort() && stages > 1;
    if (drawsLate && spec.entropy() == Entropy.PORT) {
      throw new SpecException(
          "with --length-port, a dither product has no fixed cycles in which to read --entropy port; use --seed, or --scheme systematic");
    }
    return core.contract(
            new Multiplier(spec, polarity, slots),
            stages,
            supply -> new MultiplierModel(spec, polarity, slots, supply)::multiply,
            (x, y) -> x * y,
            own -> {
              MultiplierModel ideal = new MultiplierModel(own, polarity);
              return in -> ideal.theory(in[0], in[1]);
            })
        .claim(
            core.claim(
                "the exact product", 2 * spec.width(), in -> product(in, spec.width(), polarity)))
        .invariants(
            FrameInvariants.ofCore(
                spec,
                slots,
                "product.pulse",
                frames -> {
                  FrameSumProof.Run x = frames.unary("x_encoder", 0, frames.offset("x_encoder"));
                  return frames.product(x, frames.spread("y_encoder", 1, Optional.of(x)), polarity);
                }))
        .biasObstacle(
            drawsLate
                ? Optional.of(
                    "each N of a dither product has the bias of a design that is built for it; drop --length-port")
                : StreamBounds.biasObstacle(spec))
        .frames(
            () -> {
              MultiplierModel golden = new MultiplierModel(spec, polarity);
              return in -> golden.frames(in[0], in[1]);
            })
        .build();
  }

  /** Of one product. */
  public static Bounds bounds(StreamSpec spec, Polarity polarity) {
    boolean bipolar = polarity == Polarity.BIPOLAR;
    double ditherBias = 2 * (StreamBounds.truncation(spec) + StreamBounds.phase(spec));
    return StreamBounds.of(spec, ditherBias, bipolar ? 3.5 : 1.5, bipolar ? 4 : 2);
  }

  /** The share of slots that an ideal AND, or XNOR, would fill. */
  private static Signal product(List<Signal> operands, int width, Polarity polarity) {
    Signal x = StreamClaims.share(operands.get(0));
    Signal y = StreamClaims.share(operands.get(1));
    Signal one = x.constant(1L << width);
    Signal both = x.multiplyWrapping(y);
    return polarity == Polarity.UNIPOLAR
        ? both
        : both.add(one.subtract(x).multiplyWrapping(one.subtract(y)));
  }
}
