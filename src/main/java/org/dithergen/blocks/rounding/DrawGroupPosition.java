package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;

/**
 * What a {@link DecisionUnit} is told of a sample's place in its draw group, and the strided kind
 * of it.
 */
public final class DrawGroupPosition {
  private DrawGroupPosition() {}

  /** The index a·j before the draw group's offset, for j = 0, 1, ... where advance is high. */
  public static ModuloCounter strided(ModuleBuilder m, Decision decision, Signal advance) {
    return strided(m, "group", decision, 0, 1, advance, m.constant(1, 0));
  }

  /** The same for j = first, first + step, ..., and from the first again after a restart. */
  public static ModuloCounter strided(
      ModuleBuilder m,
      String name,
      Decision decision,
      int first,
      int step,
      Signal advance,
      Signal restart) {
    long stride = decision.stride();
    ModuloCounter.Sequence sequence =
        new ModuloCounter.Sequence(
            decision.length(), stride * first, stride * step % decision.length());
    return isShare(decision)
        ? ModuloCounter.scaled(m, name, sequence, decision.randomBits(), advance, restart)
        : ModuloCounter.strided(m, name, sequence, advance, restart);
  }

  /** An index as a position. */
  static Signal ofIndex(ModuleBuilder m, Decision decision, Signal index) {
    return concat(index, m.constant(decision.randomBits(), 0)).high(width(decision));
  }

  /** Whether a position is a number in [0, 1) of R bits, and not a whole index. */
  public static boolean isShare(Decision decision) {
    return switch (decision.scheme()) {
      case SYSTEMATIC, FEEDBACK -> true;
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO, STOCHASTIC, DITHER -> false;
    };
  }

  /** The bits of a position; none where the scheme has no use for one. */
  public static int width(Decision decision) {
    return switch (decision.position()) {
      case NONE -> 0;
      case STRIDED, SHUFFLED, NESTED, CARRIED ->
          isShare(decision) ? decision.randomBits() : Precision.indexBits(decision.length());
    };
  }

  /** The bits of the offset that a unit takes beside the position. A carry has it inside. */
  public static int offsetWidth(Decision decision) {
    return decision.position() == Decision.Position.CARRIED ? 0 : decision.offsetBits();
  }

  /** The name of a port that carries one. */
  public static String port(Decision decision) {
    return decision.position() == Decision.Position.CARRIED ? "carried" : "position";
  }

  /** What a position is and how a port carries it, for the end of a comment. */
  public static String format(Decision decision) {
    return switch (decision.position()) {
      case NONE -> "";
      case CARRIED -> "carry from those before it. Unsigned, all bits behind the point.";
      case STRIDED, SHUFFLED, NESTED ->
          isShare(decision)
              ? "index over N, before the offset. Unsigned, all bits behind the point."
              : "index, before the offset. Unsigned, 0.." + (decision.length() - 1) + ".";
    };
  }
}
