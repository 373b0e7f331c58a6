package org.dithergen.sim.driver;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dithergen.sim.Testbench;

/**
 * A way for the sources and the sinks around a design to hold it up. Every check plays the one list
 * of these: {@code verify}, a {@link Testbench}, and the testbench in a generated folder.
 *
 * @param readyAwaitsValid whether a sink keeps ready low until it has seen valid
 */
public record Traffic(Side source, Side sink, boolean readyAwaitsValid) {
  /**
   * Each kind of source with each kind of sink, from full rate on; and then a sink that waits for
   * valid.
   */
  public static final List<Traffic> ALL =
      Stream.concat(
              Stream.of(Side.values())
                  .flatMap(
                      source ->
                          Stream.of(Side.values()).map(sink -> new Traffic(source, sink, false))),
              Stream.of(new Traffic(Side.BURSTY, Side.SLOW, true)))
          .toList();

  /** How one side behaves. */
  public enum Side {
    /** It never pauses. */
    GAPLESS,
    /** It goes for up to 32 cycles, and pauses for up to 4. */
    BURSTY,
    /** It mostly pauses, and at times for so long that the design runs empty or full. */
    SLOW;

    private Episode.Rhythm rhythm(int slowBits) {
      return switch (this) {
        case GAPLESS -> Episode.Rhythm.UNBROKEN;
        case BURSTY -> new Episode.Rhythm(5, 2);
        case SLOW -> new Episode.Rhythm(Math.max(0, slowBits - 2), slowBits);
      };
    }
  }

  /** The one with this number, going round the list. */
  public static Traffic numbered(int number) {
    return ALL.get(number % ALL.size());
  }

  /** Given the bits of the longest pause of a slow source, and of a slow sink. */
  public Episode.Stalls stalls(int sourceBits, int sinkBits) {
    return new Episode.Stalls(source.rhythm(sourceBits), sink.rhythm(sinkBits), readyAwaitsValid);
  }

  /** As a message puts it. */
  @Override
  public String toString() {
    return equals(ALL.get(0))
        ? "at full rate"
        : ("with a " + source + " source and a " + sink + " sink").toLowerCase(Locale.ROOT)
            + (readyAwaitsValid ? " that waits for valid" : "");
  }
}
