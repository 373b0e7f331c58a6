package org.dithergen.blocks;

import java.util.List;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Stage;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;

/**
 * The spreading-permutation counter: a count 0..N in (in_valid, in_ready, count), and out a frame
 * with that many ones, evenly spaced from a random phase. Each slot is 1 with chance count / N.
 */
public final class Spreader extends BlockBuilder {
  private final int length;
  private final long seed;
  private final int lfsrBits;
  private final Entropy entropy;

  /** Describes a spreader for frames of this length. */
  public Spreader(int length, long seed, Entropy entropy) {
    this(length, seed, entropy, Limits.USUAL_LFSR_BITS);
  }

  /** The same with generators of at least so many bits. */
  @Internal
  public Spreader(int length, long seed, Entropy entropy, int lfsrBits) {
    this.length = Limits.length(length);
    this.seed = seed;
    this.lfsrBits = Limits.lfsrBits(lfsrBits);
    this.entropy = entropy;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("spreader")
            .describe("Spreads count ones evenly over " + length + " slots, from a random phase.");
    Receiver in = m.receiver("in");
    m.comment("How many ones. Unsigned, 0.." + length + "; more is not allowed.");
    Signal count = in.data("count", Shape.bitsFor(length));
    Randomness random = new Randomness(m, entropy, seed, lfsrBits, seeding);
    Stage stage = Stage.place(m, random, length, m.wire("accept", in.fire()), 0, 0);
    in.ready(stage.timer().free());
    stage.registered("pulse", stage.spread(count)).send(m, length, "the spread frame");
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), 2, length, draws);
  }
}
