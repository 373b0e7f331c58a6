package org.dithergen.blocks;

import static java.util.stream.Collectors.joining;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.Collections;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Generator;

/** The hardware of a {@link Generator}: an LFSR that moves on by a whole draw in one cycle. */
final class LeapingLfsr {
  private static final Shape WORD = Shape.unsigned(Long.SIZE);

  private LeapingLfsr() {}

  static Signal place(
      ModuleBuilder m, String name, Generator generator, Signal seed, Signal advance) {
    return m.instance(name, module(generator))
        .parameter("SEED", seed.xor(word(m, generator.key())))
        .connect("advance", advance)
        .output("word");
  }

  private static Module module(Generator generator) {
    int degree = generator.degree();
    String taps = generator.taps().stream().map(tap -> " ^ s[n+" + tap + "]").collect(joining());
    ModuleBuilder m =
        new ModuleBuilder("lfsr" + degree + "x" + generator.bits())
            .describe(
                "Random words: %s fresh bits of the sequence s[n+%s] = s[n]%s at each advance. The period, 2^%s - 1, is prime."
                    .formatted(generator.bits(), degree, taps, degree));
    Signal seed = m.parameter("SEED", WORD, BigInteger.ZERO);
    Signal advance = m.input("advance", 1);

    m.comment("SplitMix64 of the seed, worked out at elaboration: it costs no logic.");
    Signal hash = splitMix(m, "LOW", seed.add(word(m, Generator.GAMMA)));
    if (degree > Long.SIZE) {
      hash = concat(splitMix(m, "HIGH", seed.add(word(m, Generator.GAMMA << 1))), hash);
    }
    Signal bits = hash.low(degree);
    Signal start = m.wire("START", mux(bits.any(), bits, bits.constant(1)));

    m.comment("The next " + degree + " bits of the sequence, the earliest lowest.");
    Register state = m.register("state", degree).resetTo(start);
    Signal sequence = state;
    int reach = degree - Collections.max(generator.taps());
    for (int done = 0; done < generator.bits(); done += reach) {
      int count = Math.min(reach, generator.bits() - done);
      Signal fresh = sequence.slice(done, count);
      for (int tap : generator.taps()) {
        fresh = fresh.xor(sequence.slice(done + tap, count));
      }
      sequence = concat(m.wire("fresh", fresh), sequence);
    }
    state.nextWhen(advance, sequence.high(degree));
    m.output("word", state.low(generator.bits()));
    return m.build();
  }

  private static Signal splitMix(ModuleBuilder m, String name, Signal input) {
    Signal z = m.wire(name + "_0", input);
    z = m.wire(name + "_1", z.xor(z.shiftRight(30)).multiplyWrapping(word(m, Generator.MIX_1)));
    z = m.wire(name + "_2", z.xor(z.shiftRight(27)).multiplyWrapping(word(m, Generator.MIX_2)));
    return m.wire(name, z.xor(z.shiftRight(31)));
  }

  private static Signal word(ModuleBuilder m, long bits) {
    return m.constant(WORD, WORD.wrap(BigInteger.valueOf(bits)));
  }
}
