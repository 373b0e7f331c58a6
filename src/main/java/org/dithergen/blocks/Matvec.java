package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.blocks.stream.FrameSchedule;
import org.dithergen.blocks.stream.ResultQueue;
import org.dithergen.blocks.stream.Stage;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.expr.Fraction;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Format;
import org.dithergen.spec.Layer;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/**
 * A network layer with fixed signed weights: inputs x0, x1, ... (in_valid, in_ready), and out
 * signed counts result0, result1, ... (out_valid, out_ready), each N times a row's weighted sum
 * plus bias.
 */
public final class Matvec extends BlockBuilder {
  private final StreamSpec spec;
  private final Layer layer;

  /** Describes a layer. The weights have one row for each output; all numbers lie in [-1, 1]. */
  public Matvec(StreamSpec spec, double[][] weights, double[] bias) {
    this.spec = spec.withoutSobol("matvec");
    this.layer = new Layer(weights, bias);
  }

  /** The pulses that count up and those that count down in one row. */
  private record Row(List<Signal> up, List<Signal> down) {
    void add(double sign, Signal pulse) {
      if (sign != 0) {
        (sign < 0 ? down : up).add(pulse);
      }
    }
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("matvec")
            .describe(
                "Multiplies %s by fixed weights and adds a bias, in %s. Each input is encoded once for all rows.\n%s"
                    .formatted(
                        Wording.count(layer.columns(), "input"),
                        Wording.count(layer.rows(), "row"),
                        StreamPorts.sizes(spec)));
    Receiver in = m.receiver("in");
    List<Signal> inputs =
        StreamPorts.operands(
            m, in, "x", "Input %s.", layer.columns(), spec.width(), Polarity.UNIPOLAR);
    FrameSchedule schedule = ResultQueue.schedule(new Randomness(m, spec, seeding), spec, in, 1);
    Stage stage = schedule.stage(0);
    List<Row> rows =
        Stream.generate(() -> new Row(new ArrayList<>(), new ArrayList<>()))
            .limit(layer.rows())
            .toList();
    for (int column = 0; column < layer.columns(); column++) {
      String name = "x" + column;
      Signal data =
          Encoders.unary(schedule, 0, name, schedule.operand(name, inputs.get(column), spec));
      Randomness.Tap tap =
          spec.scheme().hasIndependentPulses() ? stage.perPulse() : stage.perFrame();
      Signal random =
          tap.take(
              "column" + column + "_random", spec.scheme().isRandom() ? Fraction.bits(spec) : 0);
      m.section("Weigh input " + column);
      Map<Fraction, Signal> products = new HashMap<>();
      for (int row = 0; row < layer.rows(); row++) {
        double weight = layer.weight(row, column);
        String place = row + "_" + column;
        Fraction size = Fraction.nearest(Math.abs(weight), spec);
        rows.get(row)
            .add(
                weight,
                products.computeIfAbsent(
                    size,
                    key ->
                        m.wire(
                            "product" + place,
                            data.and(precoded(stage, "weight" + place, key, random)))));
      }
    }
    List<ResultQueue.Result> results = new ArrayList<>();
    for (int row = 0; row < layer.rows(); row++) {
      double bias = layer.bias(row);
      rows.get(row)
          .add(
              bias,
              Encoders.constant(
                  schedule, "bias" + row, Math.abs(bias), spec, Format.UNARY, m.constant(1, 1)));
      m.section("Sum row " + row);
      String comment =
          "Row %1$s's weighted sum plus its bias.\nTwo's complement: result%1$s / %2$s."
              .formatted(row, spec.length());
      results.add(
          new ResultQueue.Result(
              "result" + row, comment, total(stage, "row" + row, rows.get(row))));
    }
    return ResultQueue.finish(
        schedule, in, stage.enter().delay("ended", stage.timer().last()).resetTo(0), results);
  }

  /** A weight's spread frame: an accumulator with a fixed step. A column's weights share a draw. */
  private Signal precoded(Stage stage, String name, Fraction weight, Signal random) {
    ModuleBuilder m = stage.m();
    if (weight.width() == 0) {
      return m.constant(1, weight.code());
    }
    String comment = "The weight's size: %s / 2^%s.".formatted(weight.code(), weight.width());
    Signal step = Constants.named(m, name, comment, m.constant(weight.width(), 0), weight.code());
    Signal start = random.width() == 0 ? step : random.high(weight.width());
    if (spec.scheme().hasIndependentPulses()) {
      return m.wire(name + "_trial", start.addGrowing(step)).msb();
    }
    Register phase = m.register(name + "_phase", weight.width());
    Signal sum = m.wire(name + "_sum", phase.addGrowing(step));
    phase.when(stage.timer().free(), start).otherwise(sum.low(weight.width()));
    return sum.msb();
  }

  private Signal total(Stage stage, String name, Row row) {
    ModuleBuilder m = stage.m();
    int bits = Shape.bitsFor(Math.max(row.up.size(), row.down.size())) + 1;
    Signal up = m.wire(name + "_up", AdderTrees.ones(m, name + "_up", row.up));
    Signal down = m.wire(name + "_down", AdderTrees.ones(m, name + "_down", row.down));
    Signal net = up.extend(bits).subtract(down.extend(bits)).asSigned();
    Signal slot =
        m.register(name + "_slot", net.shape())
            .resetTo(0)
            .next(mux(stage.timer().active(), net, net.constant(0)));
    Register sum =
        m.register(
                name + "_sum",
                Shape.signed(Shape.bitsFor((layer.columns() + 1L) * spec.length()) + 1))
            .resetTo(0);
    return sum.next(mux(stage.timer().start(), sum.constant(0), sum.add(slot.extend(sum.width()))));
  }
}
