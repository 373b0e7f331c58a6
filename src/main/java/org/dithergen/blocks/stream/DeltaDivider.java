package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.blocks.common.LengthPort;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * Works out what a dither frame needs to know of its operand: the branch, the number n of leading
 * slots as whole + extra, and δ, which is a quotient.
 */
final class DeltaDivider {
  private DeltaDivider() {}

  /** The ports by which a divider hands a frame over. */
  enum Output {
    WHOLE,
    EXTRA,
    HIGH,
    DELTA;

    String port() {
      return name().toLowerCase(Locale.ROOT);
    }

    int width(StreamSpec spec, Slots slots) {
      return switch (this) {
        case WHOLE -> Precision.indexBits(spec.length());
        case EXTRA, HIGH -> 1;
        case DELTA -> steps(spec, slots);
      };
    }

    String comment(StreamSpec spec, Slots slots) {
      return switch (this) {
        case WHOLE -> "The integer part of N*x. Unsigned.";
        case EXTRA -> "High if n is N*x rounded up, and not down.";
        case HIGH -> "High for the branch x > 1/2.";
        case DELTA ->
            "The chance. Unsigned: delta / 2^" + Precision.deltaBits(spec.width(), slots) + ".";
      };
    }
  }

  /** The bits of δ that can be 1. At least half the slots are trials, so δ &lt; 1/⌈N/2⌉. */
  static int steps(StreamSpec spec, Slots slots) {
    int bits = Precision.deltaBits(spec.width(), slots);
    return bits == 0 ? 0 : bits - (Shape.bitsFor((slots.shortest() + 1) / 2) - 1);
  }

  /** One step of restoring division: the new remainder above the new quotient bit. */
  private static Signal step(
      ModuleBuilder m, Signal remainder, Signal nextBit, Signal negatedDivisor) {
    Signal shifted = concat(remainder, nextBit);
    m.comment("The remainder, with the dividend's next bit, less the divisor.");
    Signal trial = m.wire("trial", shifted.addGrowing(concat(m.constant(1, 1), negatedDivisor)));
    Signal fits = m.wire("fits", trial.msb());
    return concat(mux(fits, trial.low(remainder.width()), shifted.low(remainder.width())), fits);
  }

  /**
   * When a divider takes its operand, with how often the longest frame is halved, and when it takes
   * a step.
   */
  record Inputs(Signal load, Signal step, Signal x, Signal halvings) {}

  /**
   * Places a divider, and returns its {@link Output}s by their names. They are ready after {@link
   * #steps} steps.
   */
  static Map<String, Signal> place(
      ModuleBuilder m, String name, StreamSpec spec, Slots slots, Inputs in) {
    Module module = serial(spec, slots);
    Instance divider =
        m.instance(name, module)
            .connect("load", in.load)
            .connect("step", in.step)
            .connect("x", in.x)
            .connect("halvings", in.halvings);
    Map<String, Signal> parts = new LinkedHashMap<>();
    Stream.of(Output.values())
        .map(Output::port)
        .filter(port -> module.port(port).isPresent())
        .forEach(port -> parts.put(port, divider.output(port)));
    return parts;
  }

  private static Module serial(StreamSpec spec, Slots slots) {
    int steps = steps(spec, slots);
    ModuleBuilder m =
        new ModuleBuilder("divider")
            .describe(
                "Prepares a dither frame: its branch, its n leading slots, and its chance delta.\n"
                    + "delta = |N*x - n| / (high ? n : N - n), by restoring division in "
                    + steps
                    + " steps.");
    Signal load = m.comment("Takes the operand.").input("load", 1);
    Signal step = m.comment("Works out one more bit of delta.").input("step", 1);
    Signal x =
        m.comment("The operand. Unsigned: x / 2^" + spec.width() + ".").input("x", spec.width());
    m.section("Set up the division");
    DitherSetup division =
        DitherSetup.of(m, "operand", x, slots, LengthPort.passedOn(m, slots), () -> {});
    int bits = division.whole().width();
    known(division)
        .forEach(
            (part, value) -> {
              Signal held = m.register(part.port(), value.width()).nextWhen(load, value);
              m.comment(part.comment(spec, slots)).output(part.port(), held);
            });
    Signal divisor = m.register("divisor_negated", bits).nextWhen(load, division.lastTrial().not());
    m.section("Divide: the dividend shifts out at the top of delta as the quotient shifts in");
    Register remainder = m.register("remainder", bits);
    Register delta = m.register("delta", steps);
    Signal next = step(m, remainder, delta.msb(), divisor);
    remainder
        .when(load, division.firstRemainder(steps))
        .when(step, next.high(bits))
        .otherwiseHold();
    delta
        .when(load, division.dividend().low(steps))
        .when(step, concat(delta.low(steps - 1), next.bit(0)))
        .otherwiseHold();
    m.comment(Output.DELTA.comment(spec, slots)).output("delta", delta);
    return m.build();
  }

  /** The outputs for an operand that is known now, and so needs no divider, as localparams. */
  static Map<String, Signal> constant(ModuleBuilder m, String name, long code, StreamSpec spec) {
    DitherSetup division = DitherSetup.of(m, name, m.constant(spec.width(), code), spec.length());
    int steps = steps(spec, Slots.plain(spec.length()));
    Signal remainder = division.firstRemainder(steps);
    List<Signal> quotient = new ArrayList<>();
    for (int bit = steps - 1; bit >= 0; bit--) {
      Signal next = step(m, remainder, division.dividend().bit(bit), division.lastTrial().not());
      remainder = next.high(remainder.width());
      quotient.add(next.bit(0));
    }
    Map<String, Signal> outputs = new LinkedHashMap<>();
    Map<Output, Signal> parts = known(division);
    parts.put(Output.DELTA, concat(quotient));
    // Inverting twice folds the working into a plain number.
    parts.forEach(
        (part, value) ->
            outputs.put(
                part.port(),
                m.wire((name + "_" + part.port()).toUpperCase(Locale.ROOT), value.not().not())));
    return outputs;
  }

  /** The outputs that need no dividing. */
  private static Map<Output, Signal> known(DitherSetup setup) {
    return new EnumMap<>(
        Map.of(
            Output.WHOLE, setup.whole(), Output.EXTRA, setup.extra(), Output.HIGH, setup.high()));
  }
}
