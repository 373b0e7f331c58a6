package org.dithergen.sim.driver;

import java.util.List;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Port;

/** One run of one design on one back end. */
public interface Session extends AutoCloseable {
  /** The simulator's name and version. */
  String description();

  /** Holds the reset for one cycle, with random bits on every input. */
  void reset();

  /**
   * What the outputs among the valids and readys showed in a cycle of reset, before its clock edge.
   *
   * @param notLow those that were high, X or Z
   */
  record InReset(long cycle, List<Port> notLow) {}

  /** As {@link #reset}, and looks at the handshakes. No episode may be under way. */
  InReset watchedReset();

  /** Gives the reset a pulse between the clock edges, in each of the next so many cycles. */
  void pulseReset(long cycles);

  /** Applies a batch's inputs and fills in its outputs. No episode may be under way. */
  void run(PortRows inputs, PortRows outputs, ObjIntConsumer<Port> onUnknown);

  /** Queues an episode, so that the simulator works while the caller checks an earlier one. */
  void submit(Episode episode);

  /** Waits for the oldest queued episode. After one that failed, the rest mean nothing. */
  Outcome collect();

  /** The covers that were reached; all are in once this is closed. */
  Set<Check> covered();

  /** The end of what the design and the simulator have printed. */
  String log();

  /** Ends the run, and completes its waveform and coverage files. */
  @Override
  void close();
}
