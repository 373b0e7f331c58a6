package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/**
 * What holds of every result whatever the random bits are, as logic that a prover can check.
 *
 * @param holds from the operands and the results, or the ones of a frame, to one bit
 * @param recall present where earlier beats count too. The operands are then what it gives
 * @param obstacle the designs for which it can be proved, if this is not among them
 */
public record Claim(
    String text,
    BiFunction<List<Signal>, List<Signal>, Signal> holds,
    Optional<Recall> recall,
    Optional<String> obstacle) {
  /** Registers that keep what a block has been given. */
  public interface Recall {
    /** Returns what an operation's results follow from, in the cycle that takes its last beat. */
    List<Signal> place(ModuleBuilder m, Ghost.TurnState inputs);
  }

  /** For a block whose results follow from one beat. */
  public Claim(String text, BiFunction<List<Signal>, List<Signal>, Signal> holds) {
    this(text, holds, Optional.empty(), Optional.empty());
  }

  /** The same claim, of a design that is not among those for which it can be proved. */
  public Claim onlyFor(String designs) {
    return new Claim(text, holds, recall, Optional.of(designs));
  }

  /** Enough for N·X·Y at the sizes that can be proved; synthesis trims what is not needed. */
  private static final int BITS = 96;

  /** A value as a signed number with room for any arithmetic on it. */
  public static Signal wide(Signal value) {
    return value.extend(BITS).asSigned();
  }

  /** The entry of a table that has one for each value of the key's bits. */
  public static Signal lookUp(Signal key, IntFunction<Signal> entry) {
    List<Signal> entries = IntStream.range(0, 1 << key.width()).mapToObj(entry).toList();
    for (int bit = 0; bit < key.width(); bit++) {
      List<Signal> pairs = entries;
      Signal odd = key.bit(bit);
      entries =
          IntStream.range(0, pairs.size() / 2)
              .mapToObj(pair -> Signal.mux(odd, pairs.get(2 * pair + 1), pairs.get(2 * pair)))
              .toList();
    }
    return entries.get(0);
  }

  /** For a block with one result. */
  public static Claim ofResult(String text, BiFunction<List<Signal>, Signal, Signal> holds) {
    return new Claim(text, (operands, results) -> holds.apply(operands, results.get(0)));
  }

  /** For a block whose lanes each turn one operand into one result. */
  public static Claim inEveryLane(String text, BinaryOperator<Signal> holds) {
    return new Claim(
        text,
        (operands, results) ->
            IntStream.range(0, operands.size())
                .mapToObj(lane -> holds.apply(operands.get(lane), results.get(lane)))
                .reduce(Signal::and)
                .orElseThrow());
  }
}
