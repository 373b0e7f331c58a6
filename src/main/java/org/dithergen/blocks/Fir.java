package org.dithergen.blocks;

import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.filter.FilterPorts;
import org.dithergen.blocks.filter.PulseSums;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.random.Seeding;
import org.dithergen.signal.Filter;
import org.dithergen.signal.PulseFilter;

/** A filter or a convolution whose products are made on pulses. */
@Internal
public final class Fir extends BlockBuilder {
  private final PulseFilter design;

  /** Describes the block. */
  public Fir(PulseFilter design) {
    this.design = design;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    Filter filter = design.filter();
    ModuleBuilder m =
        new ModuleBuilder("filter")
            .describe(
                FilterPorts.describe(filter)
                    + "\n"
                    + StreamPorts.sizes(design.spec(), design.slots()));
    return PulseSums.place(
        new FilterPorts(m, filter, Optional.of(design.slots())), design, seeding);
  }
}
