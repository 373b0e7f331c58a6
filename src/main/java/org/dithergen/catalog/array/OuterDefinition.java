package org.dithergen.catalog.array;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.Crossbar;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.stream.MultiplierDefinition;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.model.CrossbarModel;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** The paper's crossbar, in which many cells share a few encoders. */
public final class OuterDefinition implements Definition {

  @Override
  public String name() {
    return "outer";
  }

  @Override
  public String summary() {
    return "a crossbar that sums outer products";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return StreamDefinitions.parameters(
        Parameters.ROWS, Parameters.COLS, Parameters.DEPTH, Parameters.BIPOLAR);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return OuterProducts.smallGrid(StreamDefinitions.proofSizes(given));
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(StreamDefinitions.errorSweep(false));
  }

  /** That one is unsigned. */
  @Override
  public Optional<String> baseline(Settings resolved) {
    return Optional.of("binary-outer")
        .filter(unused -> !resolved.get(Parameters.BIPOLAR).orElse(false));
  }

  @Override
  public Contract define(Choices choices) {
    StreamSpec spec = StreamDefinitions.spec(choices);
    Grid grid = OuterProducts.grid(choices);
    Polarity polarity = StreamDefinitions.addedPolarity(choices);
    boolean bipolar = polarity == Polarity.BIPOLAR;
    long largest = (long) spec.length() * grid.depth();
    OuterProducts behaviour =
        new OuterProducts(
            grid,
            StreamDefinitions.operand(spec, polarity),
            FixedPoint.range(bipolar ? -largest : 0, largest, spec.length()),
            supply -> new CrossbarModel(spec, grid, polarity, supply)::multiply);
    return Contract.of(new Crossbar(spec, grid, polarity), behaviour.protocol(), behaviour)
        .bounds(
            MultiplierDefinition.bounds(spec, polarity).times(grid.depth() * (bipolar ? 2.0 : 1)))
        .notes(behaviour.notes())
        .build();
  }
}
