package org.dithergen.catalog.array;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.Matvec;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.stream.Activation;
import org.dithergen.catalog.stream.Fitting;
import org.dithergen.catalog.stream.StreamBounds;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.expr.Fraction;
import org.dithergen.model.MatvecModel;
import org.dithergen.spec.Layer;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** A matrix of fixed signed weights times a vector of operands, plus a bias. */
public final class MatvecDefinition implements Definition {
  private static final Parameter<double[][]> WEIGHTS =
      Parameter.table("weights", "Weights in [-1, 1], one row for each output: CSV, .npy or IDX.");
  private static final Parameter<double[][]> BIAS =
      Parameter.table("bias", "A bias in [-1, 1] for each output.");

  /** These apply only with an activation. */
  private static final List<Parameter<?>> OF_THE_CURVE =
      List.of(
          Fitting.DOMAIN, Fitting.RANGE, Fitting.DEGREE, Fitting.SEGMENTS, Fitting.COEFFICIENTS);

  @Override
  public String name() {
    return "matvec";
  }

  @Override
  public String summary() {
    return "a network layer with fixed weights";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return StreamDefinitions.parameters(
        Stream.concat(Stream.of(WEIGHTS, BIAS, Fitting.ACTIVATION), OF_THE_CURVE.stream())
            .toArray(Parameter<?>[]::new));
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
    double[][] weights = choices.require(WEIGHTS, "FILE, with one row for each output");
    double[] bias = Parameter.vector("the bias", choices.get(BIAS, new double[1][weights.length]));
    Layer layer = new Layer(weights, bias);
    String notes =
        "Weights and biases are rounded to multiples of 2^-"
            + Fraction.bits(spec)
            + "; the bounds include that.\n";
    Optional<Activation> activation = choices.peek(Fitting.ACTIVATION);
    if (activation.isPresent()) {
      return new ActivatedContract(choices, spec, choices.get(Fitting.ACTIVATION, activation.get()))
          .of(weights, bias, bounds(spec, layer), notes);
    }
    ActivatedContract.refuse(choices, OF_THE_CURVE.stream(), "without --activation");
    long largest = (layer.columns() + 1L) * spec.length();
    Estimation behaviour =
        Estimation.of(
            Field.numbers("x", layer.columns(), StreamDefinitions.operand(spec, Polarity.UNIPOLAR)),
            PortStream.handshake(
                "out",
                Field.numbers(
                    "result", layer.rows(), FixedPoint.range(-largest, largest, spec.length()))),
            supply -> new MatvecModel(spec, layer, supply)::multiply,
            in ->
                IntStream.range(0, layer.rows())
                    .mapToDouble(row -> exact(layer, row, in))
                    .toArray());
    return Contract.of(new Matvec(spec, weights, bias), behaviour)
        .bounds(bounds(spec, layer))
        .notes(notes)
        .build();
  }

  @Override
  public Settings standIns() {
    return Settings.NONE.with(WEIGHTS, new double[1][1]);
  }

  static double exact(Layer layer, int row, double[] x) {
    return layer.bias(row)
        + IntStream.range(0, x.length).mapToDouble(j -> layer.weight(row, j) * x[j]).sum();
  }

  private static Bounds bounds(StreamSpec spec, Layer layer) {
    double fixed = 0;
    for (int row = 0; row < layer.rows(); row++) {
      double sum = Fraction.rounding(Math.abs(layer.bias(row)), spec);
      for (int column = 0; column < layer.columns(); column++) {
        sum += Fraction.rounding(Math.abs(layer.weight(row, column)), spec);
      }
      fixed = Math.max(fixed, sum);
    }
    double dither =
        layer.columns() * StreamBounds.truncation(spec)
            + StreamBounds.truncation(spec.withWidth(Fraction.bits(spec)));
    return StreamBounds.of(spec, dither, 1.5 * layer.columns() + 1, 2.0 * layer.columns() + 1)
        .plus(fixed);
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(
        Parameters.SCHEME,
        Parameters.WITHOUT_SOBOL,
        Fitting.ACTIVATION,
        "relu, sigmoid, tanh, gelu: what is applied to each row's sum.");
  }
}
