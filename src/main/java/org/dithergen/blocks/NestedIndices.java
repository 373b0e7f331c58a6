package org.dithergen.blocks;

import java.util.List;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.rounding.DrawGroupControl;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Sender;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.RoundingPlan;

/**
 * The indices 0..N-1 in a fresh nested order each time, with the ports of an {@link IndexCounter}.
 */
@Internal
public final class NestedIndices extends BlockBuilder {
  private final RoundingPlan plan;

  /** Describes the indices that one signal gets under this plan. */
  public NestedIndices(RoundingPlan plan) {
    this.plan = plan;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    int length = plan.decision().length();
    ModuleBuilder m =
        new ModuleBuilder("permutation")
            .describe(
                "Each %s indices are a random permutation, in which every aligned run of 2, 4, 8, ... is evenly spaced."
                    .formatted(length));
    Randomness random = new Randomness(m, plan.entropy(), plan.seed(), plan.lfsrBits(), seeding);
    Sender out = m.sender("out");
    out.valid(m.delay("running", m.constant(1, 1)).resetTo(0));
    IndexCounter.send(
        m, out, DrawGroupControl.indices(m, plan, random, m.wire("taken", out.fire())), length);
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), 0, 1, draws);
  }
}
