package org.dithergen.blocks;

import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.filter.FilterPorts;
import org.dithergen.blocks.filter.ParallelSums;
import org.dithergen.blocks.filter.SerialSums;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.random.Seeding;
import org.dithergen.signal.Filter;

/** A filter or a convolution with exact binary products. */
@Internal
public final class BinaryFir extends BlockBuilder {
  private final Filter filter;
  private final boolean parallel;

  /** Describes one with a multiplier for each lane, or for every term of each. */
  public BinaryFir(Filter filter, boolean parallel) {
    this.filter = filter;
    this.parallel = parallel;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("binary_filter")
            .describe(
                FilterPorts.describe(filter)
                    + "\nThe sums are exact, and take a cycle for each "
                    + (parallel ? "result." : "term."));
    FilterPorts ports = new FilterPorts(m, filter, Optional.empty());
    return parallel ? ParallelSums.place(ports) : SerialSums.place(ports);
  }
}
