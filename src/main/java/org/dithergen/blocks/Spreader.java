package org.dithergen.blocks;

import java.util.List;
import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Precision;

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
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("spreader")
            .describe("Spreads count ones evenly over " + length + " slots, from a random phase.");
    Receiver in = m.receiver("in");
    Signal count = in.data("count", Shape.bitsFor(length));
    Randomness random = new Randomness(m, entropy, seed, lfsrBits);
    Stage stage = Stage.place(m, random, length, m.wire("accept", in.fire()), 0, 0);
    in.ready(stage.timer().free());
    stage.registered("pulse", spread(stage, count)).send(m, length);
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), 2, length, draws);
  }

  static Signal spread(Stage stage, Signal count) {
    Signal phase =
        stage.perFrame().choose("phase", stage.length(), Precision.choiceBits(stage.length()));
    return stage.spread("spread", count, phase, Optional.empty());
  }
}
