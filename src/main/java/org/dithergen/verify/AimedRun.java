package org.dithergen.verify;

import java.math.BigInteger;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.random.Generator;

/**
 * A short run that does not wait for luck. Its first draw after a reset is all zeros, or all ones:
 * by another value of the parameter SEED, or by what the entropy port holds. Its operands lie where
 * those draws, and the next ones, tip the answer.
 */
final class AimedRun {

  private static final int MOST_OPENINGS = 512;
  private static final int MOST_PLAIN = 1000;

  private static final Pattern SEED =
      Pattern.compile("(?m)^[^/\\n]*\\bparameter\\b[^;=\\n]*\\bSEED\\s*=");

  private final boolean ones;
  private final long stimulusSeed;
  private final OptionalLong seed;
  private final Design modelled;

  AimedRun(DesignUnderTest dut, ExtremeSeed.Wanted wanted, long stimulusSeed) {
    this.ones = wanted == ExtremeSeed.Wanted.ONES;
    this.stimulusSeed = stimulusSeed;
    List<Generator> generators = dut.design().generators();
    this.seed =
        generators.isEmpty() || !hasSeedParameter(dut)
            ? OptionalLong.empty()
            : OptionalLong.of(
                ExtremeSeed.of(generators, wanted, new SplittableRandom(stimulusSeed)));
    this.modelled =
        seed.isPresent() ? dut.design().with(Parameters.SEED, seed.getAsLong()) : dut.design();
  }

  /** The runs that a design needs. */
  static List<ExtremeSeed.Wanted> kinds(DesignUnderTest dut) {
    return dut.design().blueprint().draws().stream().anyMatch(Blueprint.Draw::fallsBackOnSeed)
            && hasSeedParameter(dut)
        ? List.of(ExtremeSeed.Wanted.values())
        : List.of(ExtremeSeed.Wanted.ZEROS, ExtremeSeed.Wanted.ONES);
  }

  /** The generated Verilog has one, and a netlist made from it has none. */
  private static boolean hasSeedParameter(DesignUnderTest dut) {
    return dut.sources()
        .map(files -> SEED.matcher(files.getOrDefault(dut.rtl().name() + ".v", "")).find())
        .orElse(true);
  }

  /** The value that it gives SEED. */
  OptionalLong seed() {
    return seed;
  }

  /** The design whose model the hardware then follows. */
  Design modelled() {
    return modelled;
  }

  /** Takes about as long as the model does for so many operations. */
  void play(Scoreboard scoreboard, BoundsCheck bounds, long effort) {
    Consumer<Scoreboard.Checked> sink = checked -> bounds.check(scoreboard, checked);
    SplittableRandom random = new SplittableRandom(stimulusSeed);
    try {
      long tipped = Tipping.cost(modelled).stream().mapToLong(cost -> effort / cost).sum();
      int openings = (int) Math.min(MOST_OPENINGS, tipped / 4);
      Stimulus stimulus = modelled.behaviour().stimulus(random, 2L * openings);
      for (int opening = 0; opening < openings; opening++) {
        playTipped(scoreboard, stimulus, 1, opening % 2 == 0, random, sink);
      }
      if (tipped > 0) {
        playTipped(scoreboard, stimulus, tipped, true, random, sink);
      }
      hold(scoreboard, true, random);
      scoreboard.playAll(
          Stream.generate(modelled.behaviour().stimulus(random, 1))
              .limit(Math.max(2, Math.min(MOST_PLAIN, effort / 8)))
              .iterator(),
          sink);
      scoreboard.finish();
    } catch (Disagreement fault) {
      throw seed.isEmpty()
          ? fault
          : new Disagreement(
              "with SEED = 64'h" + Long.toHexString(seed.getAsLong()) + ", " + fault.getMessage(),
              fault.cycle());
    }
  }

  private void playTipped(
      Scoreboard scoreboard,
      Stimulus stimulus,
      long count,
      boolean extreme,
      SplittableRandom random,
      Consumer<Scoreboard.Checked> sink) {
    Tipping tipping = new Tipping(modelled, hold(scoreboard, extreme, random), random);
    scoreboard.playAll(
        Stream.generate(() -> tipping.next(stimulus.get())).limit(count).iterator(), sink);
    scoreboard.reset();
  }

  /**
   * Puts the extreme word, or else a random one, on any entropy port. Returns what makes the model
   * that then holds.
   */
  private Supplier<Behaviour.Reference> hold(
      Scoreboard scoreboard, boolean extreme, SplittableRandom random) {
    if (modelled.entropyPort().isEmpty()) {
      return modelled::reference;
    }
    Port port = modelled.entropyPort().get();
    BigInteger word =
        extreme
            ? Shape.unsigned(port.width()).wrap(BigInteger.valueOf(ones ? -1 : 0))
            : new BigInteger(port.width(), new Random(random.nextLong()));
    scoreboard.holdEntropy(word);
    return () -> new HeldEntropy(port, word).under(modelled);
  }
}
