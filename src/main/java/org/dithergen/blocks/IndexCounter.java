package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;

import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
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
  Blueprint elaborate() {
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
    Walk walk =
        permutation.stride() == 1
            ? Walk.count(m, "position", length, out.fire())
            : Walk.strided(
                m, "position", length, 0, permutation.stride(), out.fire(), m.constant(1, 0));
    Signal index = walk.value().extend(Math.max(1, walk.value().width()));
    if (permutation.isReversed()) {
      index = concat(IntStream.range(0, index.width()).mapToObj(index::bit).toList());
    }
    out.data("index", index).data("out_last", walk.last());
    return new Blueprint(m.build(), 0, 1, List.of());
  }
}
