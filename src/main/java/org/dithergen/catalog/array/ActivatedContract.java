package org.dithergen.catalog.array;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.ActivatedLayer;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.stream.Activation;
import org.dithergen.catalog.stream.FitNotes;
import org.dithergen.catalog.stream.FitTarget;
import org.dithergen.catalog.stream.Fitting;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.expr.Interval;
import org.dithergen.model.ActivatedLayerModel;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Layer;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.RowActivation;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.support.Words;

/** What a network layer promises when each row passes an activation. */
final class ActivatedContract {
  private final StreamSpec spec;
  private final Activation name;
  private final FitTarget target;
  private final Optional<Fitting> fitting;

  ActivatedContract(Choices choices, StreamSpec spec, Activation name) {
    this.spec = spec;
    this.name = name;
    if (Double.isInfinite(name.steepest())) {
      throw new SpecException(
          "a layer takes relu, sigmoid, tanh or gelu; for gamma, use the block function");
    }
    boolean straight = name.isStraight();
    target = Fitting.named(choices, name, straight ? Interval.UNIT : name.domain());
    if (straight) {
      refuse(
          choices,
          Stream.of(Fitting.DEGREE, Fitting.SEGMENTS, Fitting.COEFFICIENTS),
          "with relu, which a layer does exactly");
      if (target.domain().least() != 0 || !target.range().equals(target.domain())) {
        throw new SpecException(
            "a layer's relu holds each sum to 0,HIGH; give --domain so, and no other --range");
      }
    } else if (spec.entropy() == Entropy.PORT) {
      throw new SpecException(
          "a layer's "
              + Words.of(name)
              + " needs internal generators; drop --entropy port, or choose relu");
    }
    fitting = straight ? Optional.empty() : Optional.of(Fitting.of(choices, spec, target));
  }

  static void refuse(Choices choices, Stream<Parameter<?>> unused, String when) {
    unused
        .filter(parameter -> choices.peek(parameter).isPresent())
        .findFirst()
        .ifPresent(
            parameter -> {
              throw new SpecException(parameter.option() + " has no use " + when + "; drop it");
            });
  }

  /** Given the bounds and the notes of the plain layer. */
  Contract of(double[][] weights, double[] bias, Bounds sums, String notes) {
    Layer layer = new Layer(weights, bias);
    RowActivation activation =
        new RowActivation(
            Words.of(name), target.domain(), target.range(), fitting.map(Fitting::curve));
    Estimation behaviour =
        Estimation.of(
            Field.numbers("x", layer.columns(), StreamDefinitions.operand(spec, Polarity.UNIPOLAR)),
            PortStream.handshake(
                "out",
                Field.numbers(
                    "result",
                    layer.rows(),
                    FixedPoint.spanning(target.range(), spec.width(), false))),
            supply -> new ActivatedLayerModel(spec, layer, activation, supply)::apply,
            in ->
                IntStream.range(0, layer.rows())
                    .mapToDouble(row -> target.at(MatvecDefinition.exact(layer, row, in)))
                    .toArray());
    Bounds bounds = bounds(layer, sums);
    return Contract.of(new ActivatedLayer(spec, weights, bias, activation), behaviour)
        .bounds(bounds)
        .operatorBiases(Map.of(Words.of(name), bounds.bias()))
        .biasObstacle(
            Optional.of(
                "the bias of a layer with an activation cannot be enumerated; prove the plain layer, and the block function"))
        .notes(
            () ->
                notes
                    + "A sum outside "
                    + target.domain()
                    + " counts as the nearer end, in the exact value too.\n"
                    + fitting.map(own -> "\n" + new FitNotes(spec, own).markdown()).orElse(""))
        .build();
  }

  /**
   * A sum's error passes the steepest slope. As the function bends, even an unbiased error leaves a
   * bias, up to its mean size.
   */
  private Bounds bounds(Layer layer, Bounds sums) {
    double steps = Math.scalb(1.0, spec.width());
    double perUnit = steps / target.range().span();
    double perPulse = name.steepest() * perUnit / spec.length();
    int terms = layer.columns() + 1;
    double meanSize =
        sums.worst()
            .orElse(
                sums.bias()
                    + (spec.scheme().hasIndependentPulses()
                        ? Math.sqrt((double) terms * spec.length()) / 2
                        : 2.0 * terms));
    // Each rescaling is within a step, at the top of the range too.
    double fixed =
        name.steepest() * target.domain().span() / target.range().span()
            + fitting.map(own -> 1 + perUnit * own.misfit().worst()).orElse(0.0);
    Bounds curve =
        fitting
            .map(own -> own.streamBounds(spec).times(steps / spec.length()))
            .orElse(Bounds.EXACT);
    return new Bounds(
        "steps",
        Math.min(steps, perPulse * meanSize + fixed + curve.bias()),
        sums.worst().stream()
            .map(worst -> Math.min(steps, perPulse * worst + fixed + curve.worst().orElseThrow()))
            .findFirst());
  }
}
