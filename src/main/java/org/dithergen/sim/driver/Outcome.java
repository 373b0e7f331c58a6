package org.dithergen.sim.driver;

import java.util.List;
import java.util.Optional;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;

/**
 * What an {@link Episode} saw. Cycles count from the start of the simulation.
 *
 * @param culprit the output channel that broke a rule, or the port that was unknown
 * @param lastCycle the cycle in which the episode ended
 * @param accepted for each input channel, the cycle in which each beat was taken
 * @param outputs for each output channel, the beats that appeared
 */
public record Outcome(
    Ending ending, int culprit, long lastCycle, List<Log> accepted, List<Log> outputs) {
  /** Why an episode ended. The C++ driver numbers these in the same order. */
  public enum Ending {
    COMPLETE,
    CUT,
    HUNG,
    VALID_DROPPED,
    DATA_CHANGED,
    BURST_BROKEN,
    SURPLUS,
    UNKNOWN_VALUE
  }

  /** Beats as the cycle in which each was first seen, followed by its data words. */
  public static final class Log {
    private final long[] words;
    private final int stride;
    private final int count;

    public Log(long[] words, int dataWords) {
      this.words = words;
      this.stride = dataWords + 1;
      this.count = words.length / stride;
    }

    /** How many beats there are. */
    public int count() {
      return count;
    }

    /** When a beat was first seen. */
    public long cycle(int beat) {
      return words[beat * stride];
    }

    /** One of a beat's data words. */
    public long word(int beat, int word) {
      return words[beat * stride + 1 + word];
    }
  }

  /** What went wrong, if the design broke a rule or hung. */
  public Optional<String> violation(Module module) {
    return switch (ending) {
      case COMPLETE, CUT -> Optional.empty();
      case HUNG -> Optional.of("the design hung: nothing is transferred any more");
      case VALID_DROPPED -> rule(module, "%s fell before the beat was taken");
      case DATA_CHANGED -> rule(module, "the data changed while %s was high and waiting");
      case BURST_BROKEN -> rule(module, "%s fell in the middle of a frame");
      case SURPLUS -> rule(module, "%s is high although no result is due");
      case UNKNOWN_VALUE -> Optional.of(unknown(module.ports().get(culprit)));
    };
  }

  public static String unknown(Port port) {
    return "output " + port.name() + " is X or Z after reset";
  }

  private Optional<String> rule(Module module, String text) {
    Channel channel = new Wiring(module).outputs.get(culprit);
    return Optional.of(text.replace("%s", channel.valid().name()));
  }
}
