package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.RoundingPlan;

/**
 * Puts marks on a stimulus. Packets end at random. Passes follow a plan that repeats after four
 * draw groups: of three channels, of one, of a changing number, and last one that fills any RAM.
 */
final class MarkedStimulus implements Stimulus {
  private static final int GROUPS = 4;
  private static final int[] CHANGING = {2, 4, 1, 1, 5, 3};

  private final Calculation block;
  private final Conversion conversion;
  private final Stimulus plain;
  private final SplittableRandom random;
  private long passes;
  private long beatsLeft;

  MarkedStimulus(
      Calculation block, Conversion conversion, Stimulus plain, SplittableRandom random) {
    this.block = block;
    this.conversion = conversion;
    this.plain = plain;
    this.random = random;
  }

  /**
   * The beats after which the plan starts again, with a draw group. If feedback's RAM is too small
   * for some passes, it cuts them in two, and that is only roughly so.
   */
  static long period(Conversion conversion) {
    return LongStream.range(0, (long) GROUPS * conversion.decision().length())
        .map(pass -> beats(conversion, pass))
        .sum();
  }

  /** Of the pass with this number. One that is a packet too has whole scale groups. */
  private static long beats(Conversion conversion, long pass) {
    RoundingPlan plan = conversion.plan();
    int length = conversion.decision().length();
    int place = (int) (pass % length);
    int unit = conversion.packets() ? conversion.beats() : 1;
    return (long) unit
        * switch ((int) (pass / length % GROUPS)) {
          case 0 -> 3;
          case 1 -> 1;
          case 2 -> CHANGING[place % CHANGING.length];
          default -> plan.countsChannels() && place < 2 ? Math.max(1, plan.channels() / unit) : 2;
        };
  }

  @Override
  public Operation get() {
    Operation operation = plain.get();
    long marks = conversion.plan().marked() ? passMarks() : random.nextInt(2);
    if (conversion.packets() && marks != 0) {
      int last = conversion.beats() - 1;
      marks = 1L << (random.nextInt(4) == 0 ? last : random.nextInt(last + 1));
    }
    // Fillers are not typical samples.
    boolean typical = operation.isTypical() && !(conversion.packets() && marks != 0);
    return block.operation(block.codes(operation), marks, typical);
  }

  private long passMarks() {
    long marks = 0;
    for (int beat = 0; beat < conversion.beats(); beat++) {
      if (beatsLeft == 0) {
        beatsLeft = beats(conversion, passes++);
      }
      marks |= --beatsLeft == 0 ? 1L << beat : 0;
    }
    return marks;
  }
}
