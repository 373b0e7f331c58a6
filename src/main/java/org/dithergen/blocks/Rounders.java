package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.BiFunction;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Generator;
import org.dithergen.spec.Precision;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** The datapath that rounds one sample a cycle, and the counters and random bits that feed it. */
final class Rounders {
  private Rounders() {}

  /** The registers between a sample and its result. */
  static int depth(RounderSpec spec) {
    return switch (effective(spec)) {
      case NEAREST -> 0;
      case STOCHASTIC, SYSTEMATIC -> 1;
      case DITHER -> 2;
    };
  }

  /** With no fraction there is nothing to round. */
  private static Rounding effective(RounderSpec spec) {
    return spec.fractionBits() == 0 ? Rounding.NEAREST : spec.scheme();
  }

  /** The index a·j before the block's offset, for j = first, first + step, ... */
  static Walk position(
      ModuleBuilder m,
      String name,
      RounderSpec spec,
      int first,
      int step,
      Signal advance,
      Signal restart) {
    long start = (long) spec.stride() * first;
    long stride = (long) spec.stride() * step % spec.length();
    return switch (effective(spec)) {
      case NEAREST, STOCHASTIC -> new Walk(m.constant(0, 0), m.constant(1, 0));
      case DITHER -> Walk.strided(m, name, spec.length(), start, stride, advance, restart);
      case SYSTEMATIC ->
          Walk.scaled(m, name, spec.length(), spec.fractionBits(), start, stride, advance, restart);
    };
  }

  /**
   * Rounds the samples that come where take is high, in blocks of N.
   *
   * @param stage names the streams of random bits
   * @param moves whether the datapath's registers move on
   */
  static Signal inBlocks(
      ModuleBuilder m,
      Randomness random,
      String name,
      int stage,
      RounderSpec spec,
      Signal x,
      Signal take,
      Signal moves) {
    Walk position = position(m, name + "_position", spec, 0, 1, take, m.constant(1, 0));
    Signal offset =
        random.stream(Generator.Rate.FRAME, stage, take.and(position.last()), 0, 1)
            .take(name + "_offset", spec.offsetBits());
    if (spec.entropy() == Entropy.PORT && offset.width() > 0) {
      m.comment("The port moves on in every cycle, so a block keeps what its first sample saw.");
      Signal first = m.register(name + "_first", 1).resetTo(1).nextWhen(take, position.last());
      offset =
          mux(
              first,
              offset,
              m.register(name + "_offset_held", offset.width()).nextWhen(first, offset));
    }
    Signal word =
        random.stream(Generator.Rate.PULSE, stage, take, 0, 1)
            .take(name + "_random", spec.sampleBits());
    return place(m, name, datapath(spec), moves, x, position.value(), offset, word);
  }

  static Signal place(
      ModuleBuilder m,
      String name,
      Module datapath,
      Signal moves,
      Signal x,
      Signal position,
      Signal offset,
      Signal word) {
    Instance instance = m.instance(name + "_rounder", datapath).connect("x", x);
    if (datapath.isClocked()) {
      instance.connect("moves", moves);
    }
    return instance
        .connect("position", position)
        .connect("offset", offset)
        .connect("random", word)
        .output("rounded");
  }

  /** Ports: x, rounded, and as the scheme needs them moves, position, offset and random. */
  static Module datapath(RounderSpec spec) {
    int bits = spec.fractionBits();
    ModuleBuilder m = new ModuleBuilder("round");
    Signal x = m.input("x", new Shape(spec.width(), spec.signed()));
    Signal fraction = x.low(bits);
    Signal moves = m.input("moves", Math.min(1, depth(spec)));
    Signal up =
        switch (effective(spec)) {
          case NEAREST -> {
            m.describe("Rounds to the nearest integer, and saturates.");
            yield bits == 0 ? m.constant(1, 0) : fraction.msb();
          }
          case STOCHASTIC -> {
            m.describe(
                "Rounds up if the fraction plus a fresh uniform word carries, and saturates.");
            yield m.register("up", 1)
                .nextWhen(moves, fraction.addGrowing(m.input("random", bits)).msb());
          }
          case SYSTEMATIC -> {
            m.describe(
                "Rounds up if the sample's index i plus a uniform u is below N times the fraction, and saturates.");
            Signal position = m.input("position", bits);
            Signal offset = m.input("offset", bits);
            m.comment("(i + u) / N. The block's uniform word is its offset and its u at once.");
            yield m.register("up", 1)
                .nextWhen(moves, below(m.wire("point", position.add(offset)), fraction));
          }
          case DITHER -> dither(m, spec, fraction, moves);
        };
    Signal floor = Delays.data(m, "floor", x.high(spec.bits()), depth(spec), moves);
    Signal full = m.wire("largest", floor.eq((1L << (spec.bits() - (spec.signed() ? 1 : 0))) - 1));
    Signal rounded = floor.add(up.and(full.not()).extend(floor.width()));
    m.output("rounded", spec.signed() ? rounded.asSigned() : rounded);
    return m.build();
  }

  private static Signal dither(ModuleBuilder m, RounderSpec spec, Signal fraction, Signal moves) {
    m.describe(
        "Rounds up if the fraction's dither frame has a 1 at the sample's index, and saturates.");
    int length = spec.length();
    BiFunction<String, Signal, Signal> held =
        (name, value) -> m.register(name, value.width()).nextWhen(moves, value);
    Signal position = m.input("position", Precision.indexBits(length));
    Signal offset = Scaled.of(m, "offset", m.input("offset", spec.offsetBits()), length).whole();
    Signal index =
        held.apply(
            "index", Walk.addModulo(m, "shifted", position, offset, length).low(position.width()));
    if (spec.sampleBits() == 0) {
      return held.apply(
          "up", index.lt(held.apply("n", Scaled.of(m, "fraction", fraction, length).whole())));
    }
    DeltaDivider.Problem frame = DeltaDivider.Problem.of(m, fraction, length);
    Signal leading = concat(held.apply("whole", frame.whole()), held.apply("extra", frame.extra()));
    Signal first = m.wire("in_first_n", below(concat(index, m.constant(1, 0)), leading));
    Signal random = m.input("random", spec.sampleBits());
    int steps = DeltaDivider.steps(StreamSpec.of(Scheme.DITHER, fraction.width(), length));
    m.comment("Delta has leading zeros, so a word without them is never below it.");
    Signal small = held.apply("small", random.high(random.width() - steps).any().not());
    Signal trials = held.apply("trials", frame.lastTrial().extend(position.width() + 1).add(1));
    Signal scaled = held.apply("word", random.low(steps)).multiply(trials);
    Signal excess = held.apply("excess_held", frame.dividend()).extend(scaled.width());
    m.comment("word < delta = excess / trials, with no division.");
    Signal hit = m.wire("hit", small.and(below(scaled, excess)));
    return held.apply(
        "up", mux(held.apply("high", frame.high()), first.and(hit.not()), first.or(hit)));
  }

  /** a &lt; b as a carry, which Yosys maps to fewer cells than it does a comparison. */
  private static Signal below(Signal a, Signal b) {
    return b.addGrowing(a.not()).msb();
  }
}
