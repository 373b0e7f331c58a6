package org.dithergen.verify;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Transactions;

/**
 * What a user's module is given, and what its model says that it answers.
 *
 * @param transactions for a module with streams; with none to send or to expect, random ones are
 *     made up
 * @param cycles for a module without: each cycle's inputs, and those outputs that the model knows
 * @param held the values of plain inputs; the others carry noise
 * @param settled what plain outputs show once the transactions are through
 */
public record Golden(
    Transactions transactions,
    List<Beat> cycles,
    Map<String, BigInteger> held,
    Map<String, BigInteger> settled) {
  /** Of beats or cycles. A package holds them all, as text and in its testbench. */
  public static final int MOST_BEATS = 1 << 18;

  public static final long MOST_BITS = 1 << 25;

  public static Golden none() {
    return new Golden(new Transactions(), List.of(), Map.of(), Map.of());
  }

  public boolean hasStimulus() {
    return beats() > 0;
  }

  public long beats() {
    return cycles.size()
        + Stream.of(transactions.sent(), transactions.expected())
            .flatMap(streams -> streams.values().stream())
            .mapToLong(List::size)
            .sum();
  }
}
