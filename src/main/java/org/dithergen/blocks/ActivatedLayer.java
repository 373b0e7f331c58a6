package org.dithergen.blocks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Bits;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.expr.Curve;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.CountScaling;
import org.dithergen.spec.Layer;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.RowActivation;
import org.dithergen.spec.StreamSpec;

/**
 * A {@link Matvec} whose rows pass an activation, and leave as W-bit operands for the next layer.
 */
@Internal
public final class ActivatedLayer extends BlockBuilder {
  private final StreamSpec spec;
  private final Matvec sums;
  private final Layer layer;
  private final RowActivation activation;

  /** Describes a layer. One whose activation has a curve must have internal generators. */
  public ActivatedLayer(
      StreamSpec spec, double[][] weights, double[] bias, RowActivation activation) {
    this.spec = spec;
    this.sums = new Matvec(spec, weights, bias);
    this.layer = new Layer(weights, bias);
    this.activation = activation;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    Blueprint timing = sums.elaborate(seeding);
    Module weighing = timing.module();
    ModuleBuilder m =
        new ModuleBuilder("layer")
            .describe(
                weighing.description()
                    + "\nEach row's sum is held to %s, and passes %s."
                        .formatted(activation.domain(), activation.name()));
    Receiver in = m.receiver("in");
    IntStream.range(0, layer.columns())
        .forEach(
            column -> {
              m.comment(weighing.comment("x" + column));
              in.data("x" + column, spec.width());
            });
    m.section("Weigh and sum");
    Optional<Signal> seed =
        weighing.port(Randomness.PORT).isPresent()
            ? Optional.empty()
            : Optional.of(m.comment(weighing.comment("SEED")).seed(spec.seed()));
    Instance first = m.instance("sums", weighing).connect("in", in.stream());
    seed.ifPresent(value -> first.parameter("SEED", value));
    Map<String, Signal> plain = new LinkedHashMap<>();
    for (Port port : weighing.plainPorts()) {
      plain.put(
          port.name(), m.comment(weighing.comment(port.name())).input(port.name(), port.shape()));
    }
    plain.forEach(first::connect);
    m.section("Activate");
    DataStream rows = first.stream("out");

    List<Signal> codes =
        rescaled(
            m,
            "share",
            IntStream.range(0, layer.rows()).mapToObj(row -> first.output("result" + row)).toList(),
            activation.ofSums(spec, layer));

    if (activation.curve().isPresent()) {
      Curve curve = activation.curve().get();
      LaneNames lanes = new LaneNames(layer.rows());
      Blueprint second =
          new Polynomial(spec, curve, activation.name(), layer.rows(), false)
              .elaborate(seeding.plus(RowActivation.SEED_STEP));
      DataStream operands = rows.only();
      for (int row = 0; row < layer.rows(); row++) {
        Signal share = codes.get(row);
        operands =
            operands.with(
                lanes.of("x", row),
                curve.polarity() == Polarity.BIPOLAR ? Bits.topInverted(share).asSigned() : share);
      }
      Signal step = m.wire("CURVE_SEED_STEP", m.constant(Long.SIZE, RowActivation.SEED_STEP));
      Instance unit =
          m.instance("curve", second.module())
              .parameter("SEED", seed.orElseThrow().add(step))
              .connect("in", operands);
      plain.forEach(unit::connect);
      rows = unit.stream("out");
      codes =
          rescaled(
              m,
              "value",
              lanes.each(row -> unit.output(lanes.of("result", row))),
              RowActivation.ofCounts(spec));
      timing =
          new Blueprint(
              timing.module(),
              timing.latency() + second.latency(),
              Math.max(timing.interval(), second.interval()),
              Stream.concat(timing.draws().stream(), second.draws().stream()).toList());
    }
    Sender out = m.sender("out").valid(rows.valid());
    rows.ready(out.ready());
    for (int row = 0; row < layer.rows(); row++) {
      m.comment(
          "Row %s's activation, as the next layer takes it.\nUnsigned: its codes span %s, the top left out."
              .formatted(row, activation.range()));
      out.data("result" + row, codes.get(row));
    }
    return new Blueprint(m.build(), timing.latency(), timing.interval(), timing.draws());
  }

  private static List<Signal> rescaled(
      ModuleBuilder m, String name, List<Signal> counts, CountScaling by) {
    int bits =
        Math.max(
                Math.max(counts.get(0).width() + by.factor().bitLength(), by.offset().bitLength()),
                by.shift() + by.width())
            + 2;
    String constant = name.toUpperCase(Locale.ROOT);
    Signal factor = m.wire(constant + "_FACTOR", m.constant(Shape.signed(bits), by.factor()));
    Signal offset = m.wire(constant + "_OFFSET", m.constant(Shape.signed(bits), by.offset()));
    return IntStream.range(0, counts.size())
        .mapToObj(
            row -> {
              Signal product =
                  m.wire(
                      name + row + "_product",
                      m.wire(name + row + "_count", counts.get(row).extend(bits).asSigned())
                          .multiplyWrapping(factor));
              Signal scaled = m.wire(name + row + "_scaled", product.add(offset));
              return m.wire(
                  name + row,
                  scaled.high(bits - by.shift()).asSigned().saturate(Shape.unsigned(by.width())));
            })
        .toList();
  }
}
