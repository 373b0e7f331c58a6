package org.dithergen.blocks;

import java.util.List;
import org.dithergen.blocks.array.Lanes;
import org.dithergen.blocks.array.LeftStore;
import org.dithergen.blocks.array.ReadControl;
import org.dithergen.blocks.array.ReadOut;
import org.dithergen.blocks.array.RightStore;
import org.dithergen.blocks.array.Sequencer;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;
import org.dithergen.support.Words;

/**
 * A matrix engine with k-bit multipliers. It takes a right matrix column by column (right_valid,
 * right_ready, right), then left rows (left_valid, left_ready, left) until one ends with left_last
 * high, then a right matrix again. Each left row gives a row of sums (out_valid, out_ready, result,
 * out_last). An operation, for {@link #latency} and {@link #interval}, is a left row.
 */
public final class Matmul extends BlockBuilder {
  private final MatmulSpec spec;

  /** Describes an engine. */
  public Matmul(MatmulSpec spec) {
    this.spec = spec;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    Tiling tiling = spec.tiling();
    ModuleBuilder m = new ModuleBuilder("matmul").describe(description());
    Receiver right = m.receiver("right");
    m.comment("The right matrix, column by column.\n" + elementFormat(spec.rightZero()));
    Signal rightElement = right.data("right", spec.width());
    Receiver left = m.receiver("left");
    m.comment("The left matrix, row by row.\n" + elementFormat(spec.leftZero()));
    Signal leftElement = left.data("left", spec.width());
    m.comment("With a row's last element: a new right matrix comes next.\nIgnored elsewhere.");
    Signal lastRow = left.data("left_last", 1);
    Randomness random = new Randomness(m, Entropy.LFSR, spec.seed(), spec.lfsrBits(), seeding);
    ReadControl read = ReadControl.declare(m, tiling);

    m.section("Store a right matrix, and then left rows");
    RightStore matrix =
        RightStore.place(m, spec, random, m.wire("right_taken", right.fire()), rightElement, read);
    LeftStore rows =
        LeftStore.place(m, spec, random, m.wire("left_taken", left.fire()), leftElement, read);
    Register loading = m.register("takes_matrix", 1).resetTo(1);
    Register open = m.register("takes_rows", 1).resetTo(0);
    loading.when(matrix.complete(), 0).when(open.not().and(rows.empty()), 1).otherwiseHold();
    open.when(matrix.complete(), 1).when(rows.rowEnds().and(lastRow), 0).otherwiseHold();
    right.ready(loading);
    left.ready(open.and(rows.full().not()));

    m.section("Multiply, add up and send");
    Sequencer flags = Sequencer.place(m, spec, rows.available(), read);
    List<Signal> sums =
        Lanes.place(m, spec, random, rows.words(), matrix.words(), flags, read.enable());
    ReadOut.place(m, spec, sums, flags, read.enable());
    List<Blueprint.Draw> draws = random.finish();
    int arrival = spec.inner() + rows.delay();
    return new Blueprint(
        m.build(),
        arrival + tiling.steps() + Lanes.roundingDepth(spec) + 4,
        Math.max(tiling.rowCycles(), arrival),
        draws);
  }

  private String elementFormat(int zero) {
    if (zero > 0) {
      return "Unsigned: (element / 2^%s - %s) / %s, up to the level %3$s."
          .formatted(spec.width() - spec.bits(), zero, spec.levels());
    }
    return "Unsigned: 0 stands for %s, and %s * 2^%s or more for 1."
        .formatted(spec.signed() ? -1 : 0, spec.levels(), spec.width() - spec.bits());
  }

  private String description() {
    return "Multiplies rows of %1$s elements by a %1$s x %2$s matrix, which comes first. Each element / 2^%8$s is rounded to a whole number a or b in 0..%3$s, and a result is the sum of %4$s.\nScheme: %5$s, %6$s, with %7$s."
        .formatted(
            spec.inner(),
            spec.columns(),
            spec.levels(),
            spec.term(),
            Decision.label(spec.scheme(), spec.order()),
            Words.of(spec.variant()),
            Wording.count(spec.lanes(), "lane"),
            spec.width() - spec.bits());
  }
}
