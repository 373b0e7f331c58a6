package org.dithergen.quantize;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.dithergen.data.tensor.Spool;
import org.dithergen.data.tensor.Workspace;

/** The greatest finite size in each tile of a tensor. It takes the values in their order. */
final class TileSizes implements Closeable {
  private final TileGrid grid;
  private final double[] band;
  private final Spool spool;
  private final DataOutputStream out;
  private long value;

  TileSizes(TileGrid grid, Workspace workspace) {
    this.grid = grid;
    band = new double[grid.band()];
    spool = new Spool(workspace);
    out = new DataOutputStream(spool);
  }

  void add(Values values, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int run = (int) Math.min(count - done, grid.run(value));
      int tile = grid.inBand(value);
      band[tile] = Math.max(band[tile], values.greatest(done, done + run));
      done += run;
      value += run;
      if (grid.startsBand(value)) {
        for (double size : band) {
          out.writeDouble(size);
        }
        Arrays.fill(band, 0);
      }
    }
  }

  /** The sizes, tile by tile, once all values have come. */
  DataInputStream open() throws IOException {
    return new DataInputStream(spool.open());
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
