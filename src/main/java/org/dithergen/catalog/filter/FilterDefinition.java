package org.dithergen.catalog.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;

/** What the filters and convolutions share, on pulses or in binary. */
public abstract class FilterDefinition implements Definition {
  public static final Parameter<Integer> TAPS =
      Parameter.whole("taps", "T", "t", "Weights of the filter, 1..1024.");

  public static final Parameter<Integer> KERNEL =
      Parameter.whole("kernel", "K", "k", "The side of a square kernel, 1..7.");

  public static final Parameter<Integer> IN_CHANNELS =
      Parameter.whole("in-channels", "C", "i", "Channels of a pixel that comes in, 1..256.");

  public static final Parameter<Integer> OUT_CHANNELS =
      Parameter.whole("out-channels", "C", "o", "Channels of a pixel that goes out, 1..256.");

  public static final Parameter<Integer> WEIGHT_BITS =
      Parameter.whole(
          "weight-bits", "B", "b", "Bits of a weight that is loaded at run time, 2..24.");

  public static final int USUAL_KERNEL = 3;

  protected final boolean ofPictures;

  protected FilterDefinition(boolean ofPictures) {
    this.ofPictures = ofPictures;
  }

  /** The parameters of a {@link Filter}, and then these. */
  protected final List<Parameter<?>> sizesAnd(Parameter<?>... own) {
    List<Parameter<?>> all =
        new ArrayList<>(
            ofPictures
                ? List.of(KERNEL, Parameters.COLS, IN_CHANNELS, OUT_CHANNELS)
                : List.of(TAPS));
    all.addAll(List.of(Parameters.WIDTH, WEIGHT_BITS, Parameters.LANES));
    all.addAll(List.of(own));
    return all;
  }

  protected final Filter filter(Choices choices) {
    return new Filter(
        ofPictures
            ? Stencil.ofKernel(
                choices.get(KERNEL, USUAL_KERNEL),
                choices.get(Parameters.COLS, 32),
                choices.get(IN_CHANNELS, 1),
                choices.get(OUT_CHANNELS, 1))
            : Stencil.ofTaps(choices.get(TAPS, 32)),
        choices.get(Parameters.WIDTH, StreamDefinitions.USUAL_WIDTH),
        choices.get(WEIGHT_BITS, 16),
        choices.get(Parameters.LANES, 1));
  }

  @Override
  public final boolean loadsWeights() {
    return true;
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(
        Parameters.WIDTH,
        "Bits of a signed sample, 2..24.",
        Parameters.LANES,
        "Signals or pictures that share the weights, 1..1024.",
        Parameters.COLS,
        "The pixels of a line, up to 8192.",
        Parameters.LENGTH,
        "The pulses that stand for 1. A term takes about N*|weight| slots.",
        Parameters.SCHEME,
        "systematic, deterministic, stochastic: how a sum's remainders are rounded. Only deterministic has a bias.");
  }
}
