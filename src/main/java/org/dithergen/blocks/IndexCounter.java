package org.dithergen.blocks;

import java.util.List;
import org.dithergen.blocks.common.Bits;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Permutation;

/**
 * The indices σ(0), σ(1), ... σ(N-1), over and over, on a valid/ready stream: out_valid, out_ready,
 * index, and out_last with the N-th.
 */
public final class IndexCounter extends BlockBuilder {
  private final Permutation permutation;

  /** Describes a counter that follows the permutation. */
  public IndexCounter(Permutation permutation) {
    this.permutation = permutation;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    int length = permutation.length();
    String order =
        permutation.isReversed()
            ? "i with its bits reversed"
            : permutation.stride() + "*i mod " + length;
    ModuleBuilder m =
        new ModuleBuilder("permutation")
            .describe(
                "The index is "
                    + order
                    + ", where i counts the indices taken, modulo "
                    + length
                    + ".");
    Sender out = m.sender("out");
    out.valid(m.delay("running", m.constant(1, 1)).resetTo(0));
    Signal taken = m.wire("taken", out.fire());
    ModuloCounter counter =
        permutation.stride() == 1
            ? ModuloCounter.count(m, "position", length, taken)
            : ModuloCounter.strided(
                m,
                "index",
                new ModuloCounter.Sequence(length, 0, permutation.stride()),
                taken,
                m.constant(1, 0));
    Signal index = counter.value();
    if (permutation.isReversed() && length > 1) {
      index = Bits.reversed(index);
    }
    send(m, out, new ModuloCounter(index, counter.last()), length);
    return new Blueprint(m.build(), 0, 1, List.of());
  }

  static void send(ModuleBuilder m, Sender out, ModuloCounter indices, int length) {
    out.data("index", indices.value().extend(Math.max(1, indices.value().width())))
        .data("out_last", indices.last());
    m.commentPort("index", "The next index. Unsigned, 0.." + (length - 1) + ".");
    m.commentPort("out_last", "High with the last of each " + length + " indices.");
  }
}
