package org.dithergen.blocks.random;

import static java.util.stream.Collectors.joining;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Generator;
import org.dithergen.random.SeedHash;
import org.dithergen.support.SplitMix;

/** The hardware of a {@link Generator}: an LFSR that moves on by a whole draw in one cycle. */
final class LeapingLfsr {
  private static final Shape WORD = Shape.unsigned(Long.SIZE);

  private LeapingLfsr() {}

  /** When an advance goes back to the marked word, and when it marks the word that it goes to. */
  record Rewind(Signal back, Signal mark) {}

  /** When the generator takes one bit in place of an advance, and that bit. */
  record Load(Signal when, Signal bit) {}

  static Signal place(
      ModuleBuilder m,
      String name,
      Generator generator,
      int draws,
      Signal seed,
      Signal advance,
      Optional<Rewind> rewind,
      Optional<Load> load) {
    m.comment("Mixed into SEED. Each generator of a design has its own key.");
    Signal key = word(m, name.toUpperCase(Locale.ROOT) + "_KEY", generator.key());
    Instance instance =
        m.instance(
                name,
                module(generator, generator.bits() * draws, rewind.isPresent(), load.isPresent()))
            .parameter("SEED", seed.xor(key))
            .connect("advance", advance);
    rewind.ifPresent(when -> instance.connect("rewind", when.back).connect("mark", when.mark));
    load.ifPresent(one -> instance.connect("load", one.when).connect("load_bit", one.bit));
    return instance.output("word");
  }

  private static Module module(Generator generator, int leap, boolean rewinds, boolean loads) {
    int degree = generator.degree();
    String taps = generator.taps().stream().map(tap -> " ^ s[n+" + tap + "]").collect(joining());
    ModuleBuilder m =
        new ModuleBuilder("lfsr" + degree + "x" + leap + (rewinds ? "_rewinding" : ""))
            .describe(
                "Random words: %s fresh bits of the sequence s[n+%s] = s[n]%s at each advance. The period, 2^%s - 1, is prime."
                    .formatted(leap, degree, taps, degree));
    Signal seed =
        m.comment("Any value; it is hashed into the first state.")
            .parameter("SEED", WORD, BigInteger.ZERO);
    Signal advance = m.comment("Moves on to the next word.").input("advance", 1);

    m.comment("SplitMix64 hashes the seed at elaboration, which costs no logic.");
    Signal gamma = word(m, "GAMMA", SplitMix.GAMMA);
    List<Signal> mixers =
        List.of(word(m, "MIX_1", SplitMix.MIX_1), word(m, "MIX_2", SplitMix.MIX_2));
    Signal hash = splitMix(m, "HASH", seed.add(gamma), mixers);
    if (degree > Long.SIZE) {
      hash = concat(splitMix(m, "HASH_HIGH", seed.add(gamma).add(gamma), mixers), hash);
    }
    Signal bits = hash.low(degree);
    m.comment("The state of all zeros would never be left.");
    Signal start = m.wire("START", mux(bits.any(), bits, bits.constant(1)));
    m.comment("The next " + degree + " bits of the sequence, the earliest lowest.");
    Register state = m.register("state", degree).resetTo(start);
    Signal sequence = state;
    int reach = degree - Collections.max(generator.taps());
    for (int done = 0; done < leap; done += reach) {
      int count = Math.min(reach, leap - done);
      Signal fresh = sequence.slice(done, count);
      for (int tap : generator.taps()) {
        fresh = fresh.xor(sequence.slice(done + tap, count));
      }
      sequence = concat(m.wire(leap <= reach ? "fresh" : "fresh" + done / reach, fresh), sequence);
    }
    Signal next = sequence.high(degree);
    Signal load = m.constant(1, 0);
    if (loads) {
      load = m.comment("Shifts in load_bit, whatever else is asked.").input("load", 1);
      next = mux(load, loaded(m, state, SeedHash.mostZeros(generator)), next);
    }
    state.nextWhen(
        advance.or(load), rewinds ? orMarked(m, advance, load, start, m.wire("next", next)) : next);
    m.comment("Uniform random bits.").output("word", sequence.low(leap));
    return m.build();
  }

  private static Signal loaded(ModuleBuilder m, Signal state, int mostZeros) {
    Signal bit = m.comment("The next bit of a new state.").input("load_bit", 1);
    m.comment("A 1 ends a run of " + mostZeros + " zeros, so that no seed gives all zeros.");
    Signal newest = m.wire("loaded_bit", bit.or(state.high(mostZeros).any().not()));
    return m.wire("loaded", concat(newest, state.high(state.width() - 1)));
  }

  private static Signal orMarked(
      ModuleBuilder m, Signal advance, Signal load, Signal start, Signal next) {
    Signal back = m.comment("With advance: goes to the marked word instead.").input("rewind", 1);
    Signal mark =
        m.comment("With advance: marks the next word. A reset marks the first.").input("mark", 1);
    return mux(
        back.and(load.not()),
        m.register("marked", next.width())
            .resetTo(start)
            .nextWhen(advance.and(mark).or(load), next),
        next);
  }

  private static Signal splitMix(ModuleBuilder m, String name, Signal input, List<Signal> mixers) {
    Signal z = m.wire(name + "_0", input);
    z = m.wire(name + "_1", z.xor(z.shiftRight(30)).multiplyWrapping(mixers.get(0)));
    z = m.wire(name + "_2", z.xor(z.shiftRight(27)).multiplyWrapping(mixers.get(1)));
    return m.wire(name, z.xor(z.shiftRight(31)));
  }

  private static Signal word(ModuleBuilder m, String name, long bits) {
    return m.wire(name, m.constant(WORD, WORD.wrap(BigInteger.valueOf(bits))));
  }
}
