package org.dithergen.verify;

import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Session;
import org.dithergen.verilog.Reset;

/**
 * The kinds of reset that a datasheet promises to work, on one simulation. They take turns by the
 * number of a round of work, before which they come.
 */
final class Resets {
  /** How many rounds it takes to meet every kind. */
  static final int KINDS = Kind.values().length;

  private static final int LONG_CYCLES = 3;

  private final Rtl rtl;
  private final List<Port> low;
  private final Session session;

  private enum Kind {
    /**
     * An asynchronous reset needs no more. A synchronous one is given a cycle, and must then ignore
     * such pulses.
     */
    BETWEEN_EDGES,
    SEVERAL_CYCLES,
    ONE_CYCLE
  }

  /** Given the outputs that are low while the reset acts. */
  Resets(Rtl rtl, List<Port> low, Session session) {
    this.rtl = rtl;
    this.low = low;
    this.session = session;
  }

  /**
   * The valids of a top's outputs, and if it has AXI4-Stream ports, the readys of its inputs too.
   */
  static List<Port> handshakes(Rtl rtl, boolean axi) {
    return rtl.top().channels().stream()
        .flatMap(
            channel ->
                channel.isInput()
                    ? channel.ready().filter(unused -> axi).stream()
                    : Stream.of(channel.valid()))
        .toList();
  }

  /** The number of a round before which the reset is as short as one of its style may be. */
  static int shortest(Reset style) {
    return List.of(Kind.values())
        .indexOf(style.isAsynchronous() ? Kind.BETWEEN_EDGES : Kind.ONE_CYCLE);
  }

  /**
   * Resets the design and does a round's work, which must leave no episode under way.
   *
   * @param work told how many cycles the reset has taken
   */
  void before(int round, IntConsumer work) {
    Kind kind = Kind.values()[round % KINDS];
    boolean asynchronous = rtl.reset().isAsynchronous();
    if (kind != Kind.BETWEEN_EDGES || !rtl.top().isResettable()) {
      work.accept(hold(kind == Kind.SEVERAL_CYCLES ? LONG_CYCLES : 1));
      return;
    }
    int cycles = hold(asynchronous ? 0 : 1);
    session.pulseReset(asynchronous ? 1 : Long.MAX_VALUE);
    try {
      work.accept(cycles);
    } catch (Disagreement fault) {
      throw new Disagreement(
          (asynchronous
                  ? "after an asynchronous reset between two clock edges, "
                  : "with pulses between the clock edges, which a synchronous reset ignores, ")
              + fault.getMessage(),
          fault.cycle());
    }
    session.pulseReset(0);
  }

  private int hold(int cycles) {
    for (int edges = 0; edges < cycles; edges++) {
      Session.InReset seen = session.watchedReset();
      Optional<Port> wrong = low.stream().filter(seen.notLow()::contains).findFirst();
      if (wrong.isPresent() && (edges > 0 || rtl.reset().isAsynchronous())) {
        throw new Disagreement(
            "%s is not low during the reset, %s (cycle %s)"
                .formatted(
                    wrong.get().name(),
                    edges > 0
                        ? "after a clock edge of it"
                        : "which is asynchronous and should act at once",
                    seen.cycle()),
            seen.cycle());
      }
    }
    return cycles;
  }
}
