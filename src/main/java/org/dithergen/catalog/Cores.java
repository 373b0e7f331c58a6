package org.dithergen.catalog;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dithergen.blocks.Averager;
import org.dithergen.blocks.BinaryMultiplier;
import org.dithergen.blocks.Circuit;
import org.dithergen.blocks.Matvec;
import org.dithergen.blocks.Multiplier;
import org.dithergen.blocks.Rounder;
import org.dithergen.model.AveragerModel;
import org.dithergen.model.CircuitModel;
import org.dithergen.model.MatvecModel;
import org.dithergen.model.Moments;
import org.dithergen.model.MultiplierModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.model.RounderModel;
import org.dithergen.spec.Formula;
import org.dithergen.spec.Fraction;
import org.dithergen.spec.Layer;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.spec.Strides;

/** The entries of the blocks that take operands and give numbers. */
final class Cores {
  private Cores() {}

  static Block.Parts multiplier(Choices choices) {
    StreamSpec spec = choices.stream();
    Polarity polarity = choices.polarity();
    MultiplierModel ideal = new MultiplierModel(spec, polarity);
    Calculation behaviour =
        pair(
            spec,
            polarity,
            supply -> new MultiplierModel(spec, polarity, supply)::multiply,
            (x, y) -> x * y,
            in -> ideal.theory(in[0], in[1]));
    Bounds bounds = Bounds.multiplier(spec, polarity);
    return new Block.Parts(new Multiplier(spec, polarity), behaviour, bounds)
        .claiming(Claim.multiplier(spec, polarity, bounds))
        .showing(
            () -> {
              MultiplierModel golden = new MultiplierModel(spec, polarity);
              return in -> golden.frames(in[0], in[1]);
            });
  }

  static Block.Parts averager(Choices choices) {
    StreamSpec spec = choices.stream();
    Polarity polarity = choices.polarity();
    AveragerModel ideal = new AveragerModel(spec, polarity);
    Calculation behaviour =
        pair(
            spec,
            polarity,
            supply -> new AveragerModel(spec, polarity, supply)::average,
            (x, y) -> (x + y) / 2,
            in -> ideal.theory(in[0], in[1]));
    Bounds bounds = Bounds.averager(spec);
    return new Block.Parts(new Averager(spec, polarity), behaviour, bounds)
        .claiming(Claim.averager(spec, bounds))
        .showing(
            () -> {
              AveragerModel golden = new AveragerModel(spec, polarity);
              return in -> golden.frames(in[0], in[1]);
            });
  }

  private static Calculation pair(
      StreamSpec spec,
      Polarity polarity,
      Function<RandomSupply, LongBinaryOperator> model,
      DoubleBinaryOperator exact,
      Function<long[], Moments> theory) {
    double origin = polarity == Polarity.BIPOLAR ? -1 : 0;
    return new Calculation(
        List.of(Operand.of("x", spec, polarity), Operand.of("y", spec, polarity)),
        Calculation.Scale.words(origin, spec.length() / (1 - origin), false),
        model.andThen(golden -> in -> new long[] {golden.applyAsLong(in[0], in[1])}),
        in -> new double[] {exact.applyAsDouble(in[0], in[1])},
        Optional.of(theory),
        1);
  }

  static Block.Parts circuit(Choices choices) {
    StreamSpec spec = choices.stream();
    String text = choices.require(Parameters.EXPR, "TEXT, such as --expr \"avg(a*b, 1-c)\"");
    Formula formula = Formula.parse(text);
    Calculation behaviour =
        unipolar(
            spec,
            formula.variables(),
            supply -> {
              CircuitModel golden = new CircuitModel(spec, text, supply);
              return in -> new long[] {golden.evaluate(in)};
            },
            in ->
                new double[] {formula.root().value(name -> in[formula.variables().indexOf(name)])});
    return new Block.Parts(new Circuit(spec, text), behaviour, Bounds.circuit(spec, formula.root()))
        .noting(Drawing.of(formula, spec.scheme()));
  }

  static Block.Parts matvec(Choices choices) {
    StreamSpec spec = choices.stream();
    double[][] weights = choices.require(Parameters.WEIGHTS, "FILE, with one row for each output");
    double[][] table = choices.get(Parameters.BIAS, new double[1][weights.length]);
    if (table.length > 1 && table[0].length > 1) {
      throw new SpecException(
          "the bias must be one row or one column, not " + table.length + " x " + table[0].length);
    }
    double[] bias = Arrays.stream(table).flatMapToDouble(Arrays::stream).toArray();
    Layer layer = new Layer(weights, bias);
    Calculation behaviour =
        unipolar(
            spec,
            IntStream.range(0, layer.columns()).mapToObj(column -> "x" + column).toList(),
            supply -> new MatvecModel(spec, layer, supply)::multiply,
            in ->
                IntStream.range(0, bias.length)
                    .mapToDouble(
                        row ->
                            bias[row]
                                + IntStream.range(0, in.length)
                                    .mapToDouble(j -> weights[row][j] * in[j])
                                    .sum())
                    .toArray());
    return new Block.Parts(new Matvec(spec, weights, bias), behaviour, Bounds.matvec(spec, layer))
        .noting(
            "Weights and biases are rounded to multiples of 2^-"
                + Fraction.bits(spec)
                + "; the bounds include that.\n");
  }

  private static Calculation unipolar(
      StreamSpec spec,
      List<String> ports,
      Function<RandomSupply, UnaryOperator<long[]>> model,
      UnaryOperator<double[]> exact) {
    List<Operand> operands =
        ports.stream().map(port -> Operand.of(port, spec, Polarity.UNIPOLAR)).toList();
    return new Calculation(
        operands,
        Calculation.Scale.words(0, spec.length(), true),
        model,
        exact,
        Optional.empty(),
        1);
  }

  static Block.Parts rounder(Choices choices) {
    Rounding scheme = choices.get(Parameters.ROUNDING, Rounding.DITHER);
    int width = choices.get(Parameters.WIDTH, 16);
    int bits = choices.get(Parameters.BITS, (width + 1) / 2);
    int length = choices.length();
    int stride = choices.get(Parameters.STRIDE, Strides.of(length).left());
    boolean signed = choices.get(Parameters.SIGNED, false);
    RounderSpec spec =
        new RounderSpec(
            scheme,
            width,
            bits,
            length,
            stride,
            signed,
            choices.seed(),
            choices.entropy(),
            choices.lfsrBits());
    RounderModel ideal = new RounderModel(spec);
    Calculation behaviour =
        new Calculation(
            List.of(Operand.of("x", width, signed, Math.scalb(1.0, bits - width), length)),
            new Calculation.Scale(0, 1, signed, Math.scalb(signed ? 0.5 : 1, bits) - 1, 0),
            supply -> {
              RounderModel golden = new RounderModel(spec, supply);
              return in -> new long[] {golden.round(in[0])};
            },
            double[]::clone,
            Optional.of(in -> ideal.theory(in[0])),
            length);
    return new Block.Parts(new Rounder(spec), behaviour, Bounds.rounder(spec))
        .claiming(Claim.rounder(spec))
        .noting(
            "Errors are measured from the sample, or from the largest result where the sample lies above it.\n");
  }

  static Block.Parts binaryMultiplier(Choices choices) {
    int width = Limits.width(choices.width());
    double step = Math.scalb(1.0, -width);
    return new Block.Parts(
            new BinaryMultiplier(width),
            new Calculation(
                List.of(
                    Operand.of("x", width, false, step, 4), Operand.of("y", width, false, step, 4)),
                Calculation.Scale.words(0, 1 / (step * step), false),
                supply -> in -> new long[] {in[0] * in[1]},
                in -> new double[] {in[0] * in[1]},
                Optional.empty(),
                1))
        .claiming(Claim.exactProduct());
  }
}
