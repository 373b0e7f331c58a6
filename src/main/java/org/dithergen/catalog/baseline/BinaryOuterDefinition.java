package org.dithergen.catalog.baseline;

import java.util.Arrays;
import java.util.List;
import org.dithergen.blocks.BinaryCrossbar;
import org.dithergen.catalog.array.OuterProducts;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.spec.Grid;

/** The crossbar with an exact multiply-accumulator in each cell. */
public final class BinaryOuterDefinition implements Definition {

  @Override
  public String name() {
    return "binary-outer";
  }

  @Override
  public String summary() {
    return "baseline: outer with binary multipliers";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(Parameters.WIDTH, Parameters.ROWS, Parameters.COLS, Parameters.DEPTH);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return OuterProducts.smallGrid(given.orElse(Parameters.WIDTH, 3));
  }

  @Override
  public Contract define(Choices choices) {
    int width = choices.get(Parameters.WIDTH, StreamDefinitions.USUAL_WIDTH);
    Grid grid = OuterProducts.grid(choices);
    BinaryCrossbar hardware = new BinaryCrossbar(width, grid);
    FixedPoint operand = FixedPoint.word(width, false, width);
    long largest = grid.depth() * operand.largestCode() * operand.largestCode();
    OuterProducts behaviour =
        new OuterProducts(
            grid,
            operand,
            FixedPoint.range(0, largest, operand.gain() * operand.gain()),
            supply ->
                (x, y) ->
                    Arrays.stream(x)
                        .mapToObj(a -> Arrays.stream(y).map(b -> a * b).toArray())
                        .toArray(long[][]::new));
    return Contract.of(hardware, behaviour.protocol(), behaviour).notes(behaviour.notes()).build();
  }
}
