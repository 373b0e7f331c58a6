package org.dithergen.catalog.contract;

import java.util.List;
import java.util.function.Function;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/**
 * A proof's bench, as a block's {@link Invariants} see it. The prover follows one operation, which
 * it picks, from the block's input to its output.
 */
public interface Ghost {
  /**
   * What the bench knows of a block's scale groups. It then follows a beat, and not an operation.
   *
   * @param beat the place in its group of the beat on offer
   * @param largest the largest sample so far in the latest group
   * @param largestWithOffer the same once the beat on offer is taken
   * @param following whether a beat has been picked, and has not left
   * @param behind how many beats have come after that one, with any that fill up a packet
   * @param pickedLargest the largest sample so far in its group
   */
  record Groups(
      Signal beat,
      Signal largest,
      Signal largestWithOffer,
      Signal following,
      Signal behind,
      Signal pickedLargest) {}

  /**
   * An input stream, in its turn.
   *
   * @param place that of the beat on offer, in its set or row
   */
  record Beats(Signal taken, Signal place, List<Signal> fields) {}

  /** What the bench knows of two inputs that take {@link Protocol.Turns}. */
  record TurnState(Signal firstDue, Beats first, Beats rows, Signal rowEnds) {
    /** Whether either has sent some of the beats that belong together, and not all. */
    public Signal partway() {
      return first.place.any().or(rows.place.any());
    }
  }

  /** For a block that has them. */
  TurnState turns();

  /** How many beats of the oldest operation's results have left. */
  Signal resultBeat();

  /** For a block with a {@link GroupClaim}. */
  Groups groups();

  /** For ghost registers, and for invariants, which are stated with assertThat(). */
  ModuleBuilder m();

  /** What the block claims of each result. */
  Claim claim();

  /**
   * A signal in the block's Verilog, by a path such as frame.slot or samples[3]. It may have no
   * bits.
   */
  Signal inner(String path, int width);

  /** High where an operation's operands are taken. */
  Signal starts();

  /** The operands on offer. */
  List<Signal> operands();

  /** A value as it was when the picked operation started. */
  Signal picked(Signal value);

  /**
   * States where operations wait, and returns whether each place has the picked one. Call it once.
   *
   * @param full a flag for each place, or a count for one that holds several, in the order in which
   *     they are passed; the last shows its result at the block's own ports
   */
  List<Signal> places(List<Signal> full);

  /** States something of the picked operation's results, from that last place until they leave. */
  void assertOfResults(Function<List<Signal>, Signal> condition, String message);

  /**
   * The results at the top's ports. Of a frame it is the ones so far, this cycle's included.
   * Elements are followed by their scale.
   */
  List<Signal> results();

  /** How many pulses of a frame have left before this cycle's. */
  Signal pulsesSent();

  /** For how many cycles a result has been due, and none has shown. */
  Signal silence();

  /**
   * For how many cycles offered operands have been refused, with no result held up. Of several
   * inputs, it is the longest wait.
   */
  Signal waited();

  /** Has the arithmetic proved, and its assumptions too. */
  void proveArithmetic(ArithmeticProof arithmetic);

  /**
   * The same, with the block's {@link Claim} as its last assertion, on some of its own signals.
   * Those are proved to be the picked operation's as its results leave.
   *
   * @param where high whenever the signals are those of some operation
   */
  void proveClaimBy(
      ArithmeticProof arithmetic, Signal where, List<Signal> operands, List<Signal> results);

  /**
   * Says that the {@link Claim} follows from all that has been stated.
   *
   * @param how the step that no tool checks, for the report
   */
  void impliesClaim(String how);

  /**
   * Says that the {@link RunClaim} follows from all that has been stated.
   *
   * @param how the step that no tool checks, for the report
   */
  void impliesRunClaim(String how);
}
