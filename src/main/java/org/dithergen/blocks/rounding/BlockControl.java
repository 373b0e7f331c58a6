package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Decision;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Generator;
import org.dithergen.spec.RounderSpec;

/** Follows a stream of samples through its blocks, and gives each what its unit must know. */
public final class BlockControl {
  private BlockControl() {}

  public static RoundingUnit.Inputs place(
      ModuleBuilder m, RounderSpec spec, Randomness random, Signal accept, Signal x) {
    Decision decision = spec.decision();
    ModuloCounter counter =
        decision.position() == Decision.Position.STRIDED
            ? BlockPosition.strided(m, decision, accept)
            : ModuloCounter.count(m, "place", spec.length(), accept);
    BlockSteps steps = BlockSteps.of(m, accept, counter.last());
    Randomness.Tap perBlock =
        random.stream(
            "block", Generator.Rate.FRAME, 0, m.wire("block_ends", accept.and(steps.last())), 0, 1);
    Signal offset = perBlock.take("offset", decision.offsetBits());
    Signal shuffle = perBlock.take("shuffle", spec.shuffleBits());
    Signal word =
        random.stream("sample", Generator.Rate.PULSE, 0, accept, 0, 1)
            .take("random", decision.sampleBits());
    Signal position =
        switch (decision.position()) {
          case NONE -> m.constant(0, 0);
          case STRIDED -> counter.value();
          case SHUFFLED ->
              spec.keepsFactors()
                  ? ShuffledOrder.keepingFactor(m, decision, shuffle, random.seed(), steps)
                  : ShuffledOrder.positions(m, "", decision, shuffle, 1, steps).get(0);
          case CARRIED -> Carries.into(m, "", decision, List.of(x), offset, steps).get(0);
        };
    offset = offset.low(BlockPosition.offsetWidth(decision));
    if (spec.entropy() == Entropy.PORT) {
      Signal held = m.register("held_offset", offset.width()).nextWhen(steps.first(), offset);
      m.comment("The port moves on in every cycle, so a block keeps what its first sample saw.");
      offset = m.wire("block_offset", mux(steps.first(), offset, held));
    }
    return new RoundingUnit.Inputs(x, position, offset, word);
  }
}
