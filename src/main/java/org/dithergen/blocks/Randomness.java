package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Generator;

/**
 * A block's random bits. The hardware takes fields from named streams; {@link #finish} then gives
 * each stream a generator, or a share of the entropy port, as wide as its fields together.
 */
final class Randomness {
  private final ModuleBuilder m;
  private final Entropy entropy;
  private final long seed;
  private final int lfsrBits;
  private final List<Tap> taps = new ArrayList<>();

  Randomness(ModuleBuilder m, Entropy entropy, long seed, int lfsrBits) {
    this.m = m;
    this.entropy = entropy;
    this.seed = seed;
    this.lfsrBits = lfsrBits;
  }

  /** A stream that is drawn from in the cycles where advance is high. */
  Tap stream(Generator.Rate rate, int stage, Signal advance, int firstCycle, int cycles) {
    Tap tap = new Tap(Generator.streamName(rate, stage), rate, advance, firstCycle, cycles);
    taps.add(tap);
    return tap;
  }

  /**
   * Connects every field. A block has the entropy port or the SEED parameter even at sizes that
   * need no random bits, so that its instances need no edit when the size or scheme changes.
   */
  List<Blueprint.Draw> finish() {
    List<Tap> used = taps.stream().filter(tap -> tap.bits > 0).toList();
    int total = used.stream().mapToInt(tap -> tap.bits).sum();
    boolean port = entropy == Entropy.PORT;
    m.comment(
        total == 0
            ? "Has no effect: these parameters need no random bits."
            : port
                ? "Fresh uniform bits in every cycle."
                : "Give each instance its own; any value will do.");
    Signal source = port ? m.input("entropy", Math.max(1, total)) : m.seed(seed);
    List<Blueprint.Draw> draws = new ArrayList<>();
    int lsb = 0;
    for (Tap tap : used) {
      tap.distribute(port ? source.slice(lsb, tap.bits) : generate(tap, source));
      draws.add(new Blueprint.Draw(tap.name, tap.rate, lsb, tap.bits, tap.firstCycle, tap.cycles));
      lsb += tap.bits;
    }
    return draws;
  }

  private Signal generate(Tap tap, Signal seedParameter) {
    List<Signal> words = new ArrayList<>();
    for (Generator lane : Generator.of(tap.name, tap.bits, tap.rate, lfsrBits)) {
      m.startsFromSeed(lane::start);
      words.add(0, LeapingLfsr.place(m, tap.name + "_random", lane, seedParameter, tap.advance));
    }
    return concat(words);
  }

  /** One stream. Its fields are independent of each other, and lie in the order of their taking. */
  final class Tap {
    private final String name;
    private final Generator.Rate rate;
    private final Signal advance;
    private final int firstCycle;
    private final int cycles;
    private final List<Wire> fields = new ArrayList<>();
    private int bits;

    private Tap(String name, Generator.Rate rate, Signal advance, int firstCycle, int cycles) {
      this.name = name;
      this.rate = rate;
      this.advance = advance;
      this.firstCycle = firstCycle;
      this.cycles = cycles;
    }

    Signal take(String field, int width) {
      if (width == 0) {
        return m.constant(0, 0);
      }
      Wire wire = m.wire(field, width);
      fields.add(wire);
      bits += width;
      return wire;
    }

    /** A number in 0..n-1: ⌊n·V / 2^width⌋ for a uniform V. */
    Signal choose(String field, int n, int width) {
      return Scaled.of(m, field, take(field + "_random", width), n).whole();
    }

    private void distribute(Signal word) {
      int lsb = 0;
      for (Wire field : fields) {
        field.drive(word.slice(lsb, field.width()));
        lsb += field.width();
      }
    }
  }
}
