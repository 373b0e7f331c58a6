package org.dithergen.blocks.rounding;

import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Precision;
import org.dithergen.spec.RounderSpec;

/** Where in its block of N a sample stands, in the form that a {@link RoundingUnit} takes. */
public final class BlockPosition {
  private BlockPosition() {}

  /** The index a·j before the block's offset, for j = 0, 1, ... where advance is high. */
  public static ModuloCounter of(ModuleBuilder m, RounderSpec spec, Signal advance) {
    return of(m, "block", spec, 0, 1, advance, m.constant(1, 0));
  }

  /** The same for j = first, first + step, ..., and from the first again after a restart. */
  public static ModuloCounter of(
      ModuleBuilder m,
      String name,
      RounderSpec spec,
      int first,
      int step,
      Signal advance,
      Signal restart) {
    long stride = spec.stride();
    ModuloCounter.Sequence sequence =
        new ModuloCounter.Sequence(spec.length(), stride * first, stride * step % spec.length());
    return switch (RoundingUnit.effective(spec)) {
      case NEAREST, STOCHASTIC -> new ModuloCounter(m.constant(0, 0), m.constant(1, 0));
      case DITHER -> ModuloCounter.strided(m, name, sequence, advance, restart);
      case SYSTEMATIC ->
          ModuloCounter.scaled(m, name, sequence, spec.fractionBits(), advance, restart);
    };
  }

  /** The bits of a position; none where the scheme has no use for one. */
  public static int width(RounderSpec spec) {
    return switch (RoundingUnit.effective(spec)) {
      case NEAREST, STOCHASTIC -> 0;
      case DITHER -> Precision.indexBits(spec.length());
      case SYSTEMATIC -> spec.fractionBits();
    };
  }

  /** What a position is and how a port carries it, for the end of a comment. */
  public static String format(RounderSpec spec) {
    return switch (RoundingUnit.effective(spec)) {
      case NEAREST, STOCHASTIC -> "";
      case DITHER -> "index, before the offset. Unsigned, 0.." + (spec.length() - 1) + ".";
      case SYSTEMATIC -> "index over N, before the offset. Unsigned, all bits behind the point.";
    };
  }
}
