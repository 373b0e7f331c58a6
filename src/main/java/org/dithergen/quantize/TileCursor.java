package org.dithergen.quantize;

import java.io.IOException;

/** Goes through a tensor's values in their order, and knows a number for the tile at hand. */
final class TileCursor {
  private final TileGrid grid;
  private final Numbers numbers;
  private final double[] band;
  private long value;

  /** Gives each tile's number, in their order. */
  interface Numbers {
    double next() throws IOException;
  }

  TileCursor(TileGrid grid, Numbers numbers) {
    this.grid = grid;
    this.numbers = numbers;
    band = new double[grid.band()];
  }

  /** How many of the next values, up to so many, lie in one tile. */
  int run(int most) {
    return (int) Math.min(most, grid.run(value));
  }

  /** Passes so many values, which lie in one tile, and returns its number. */
  double pass(int count) throws IOException {
    if (grid.startsBand(value)) {
      for (int tile = 0; tile < band.length; tile++) {
        band[tile] = numbers.next();
      }
    }
    double number = band[grid.inBand(value)];
    value += count;
    return number;
  }
}
