package org.dithergen.sim.driver;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;

/**
 * A finite stretch of transactions. The simulator offers the beats, stalls at random, puts noise on
 * idle inputs, watches the handshake rules, and answers with an {@link Outcome}.
 *
 * @param inputs for each input channel, its beats; a beat is its ports' 64-bit words in order
 * @param expected for each output channel, how many beats to wait for, or {@link #ANY_NUMBER}
 * @param endless whether the outputs always have more to give, as when no input leads to them
 * @param held values for inputs outside any channel; those without one get {@link Noise}
 * @param patience after how many cycles with no transfer the design counts as hung
 * @param linger how long to watch for surplus output once everything has arrived
 * @param cutAfter after how many cycles to stop wherever the design is; 0 for never
 */
public record Episode(
    List<Beats> inputs,
    List<Integer> expected,
    boolean endless,
    Map<Port, BigInteger> held,
    Stalls stalls,
    long patience,
    long linger,
    long cutAfter) {
  /**
   * For an output whose beats are all taken and none awaited. They do not show that a design is
   * alive.
   */
  public static final int ANY_NUMBER = -1;

  /** The beats of one channel, which may have no data words at all. */
  public static final class Beats {
    private final int wordsPerBeat;
    private long[] words = new long[16];
    private int count;

    /** Starts an empty list of beats for the channel. */
    public Beats(Channel channel) {
      this.wordsPerBeat = channel.data().stream().mapToInt(Pins::words).sum();
    }

    /** Appends a beat whose words start at the offset. */
    public void add(long[] source, int offset) {
      int end = (count + 1) * wordsPerBeat;
      if (end > words.length) {
        words = Arrays.copyOf(words, 2 * end);
      }
      System.arraycopy(source, offset, words, end - wordsPerBeat, wordsPerBeat);
      count++;
    }

    /** Appends every beat of a flat array. */
    public void addAll(long[] source) {
      int start = count * wordsPerBeat;
      if (start + source.length > words.length) {
        words = Arrays.copyOf(words, Math.max(2 * words.length, start + source.length));
      }
      // Most have a word or two, for which a loop is quicker than a call.
      for (int word = 0; word < source.length; word++) {
        words[start + word] = source[word];
      }
      count += source.length == wordsPerBeat ? 1 : source.length / wordsPerBeat;
    }

    /** How many beats there are. */
    public int count() {
      return count;
    }

    public int wordsPerBeat() {
      return wordsPerBeat;
    }

    public long[] words() {
      return words;
    }
  }

  /**
   * When one side is willing to move beats: it takes turns at runs and pauses. A length of b bits
   * is drawn log-uniformly from 1..2^b cycles.
   *
   * @param pauseBits -1 if it never pauses
   */
  public record Rhythm(int runBits, int pauseBits) {
    static final Rhythm UNBROKEN = new Rhythm(-1, -1);

    private long longestPause() {
      return 1L << Math.max(0, pauseBits);
    }
  }

  /**
   * How the bench dawdles. A source that pauses still keeps up an offer, and finishes a burst.
   *
   * @param readyAwaitsValid whether ready stays low until valid has been seen
   */
  public record Stalls(Rhythm source, Rhythm sink, boolean readyAwaitsValid) {
    /** Offers and takes every beat at once. */
    public static final Stalls NONE = new Stalls(Rhythm.UNBROKEN, Rhythm.UNBROKEN, false);

    /** How long the bench itself may hold up a transfer. */
    private long longestPause() {
      return source.longestPause() + (readyAwaitsValid ? 2 : 1) * sink.longestPause() + 2;
    }
  }

  /** After how many quiet cycles the design has hung, with the bench's own pauses. */
  public long quietLimit() {
    return Math.min(patience, Long.MAX_VALUE / 2) + stalls.longestPause();
  }
}
