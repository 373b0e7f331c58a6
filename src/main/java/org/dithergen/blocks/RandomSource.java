package org.dithergen.blocks;

import java.util.List;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Generator;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;

/** Uniform words on a valid/ready stream: out_valid, out_ready, word. No two share a bit. */
public final class RandomSource extends BlockBuilder {
  private final int width;
  private final long seed;
  private final int lfsrBits;

  /** Describes a source of words with this many bits, 1..32. */
  public RandomSource(int width, long seed) {
    this(width, seed, Limits.USUAL_LFSR_BITS);
  }

  /** The same with generators of at least so many bits. */
  @Internal
  public RandomSource(int width, long seed, int lfsrBits) {
    this.width = Limits.width(width);
    this.seed = seed;
    this.lfsrBits = Limits.lfsrBits(lfsrBits);
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("random_source")
            .describe(
                "Uniform " + width + "-bit words. The generator moves on only when one is taken.");
    Randomness random = new Randomness(m, Entropy.LFSR, seed, lfsrBits, seeding);
    Sender out = m.sender("out");
    out.valid(m.delay("running", m.constant(1, 1)).resetTo(0));
    Signal taken = m.wire("taken", out.fire());
    out.data(
        "word", random.stream("word", Generator.Rate.PULSE, 0, taken, 0, 1).take("draw", width));
    m.commentPort("word", "Uniform random bits. Unsigned.");
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), 0, 1, draws);
  }
}
