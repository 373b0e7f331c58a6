package org.dithergen.quantize;

import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.io.IOUtils;
import org.dithergen.data.tensor.ElementType;

/**
 * Takes a tensor's bytes from the order of its rows to that of its tiles, or back. It holds one row
 * of tiles.
 */
final class Bands {
  /** The longest row of a tensor whose tiles have several rows. */
  static final int MOST_COLUMNS = 1 << 18;

  private final TileGrid grid;
  private final int rowBytes;
  private final int tileBytes;
  private final byte[] byRows;
  private final byte[] byTiles;
  private long row;

  /** The bytes of the band at hand, and how many of them have been passed. */
  private int length;

  private int passed;

  private Bands(TileGrid grid, ElementType type) {
    this.grid = grid;
    rowBytes = Codec.bytes(type, (int) grid.columns());
    tileBytes = Codec.bytes(type, (int) grid.wide());
    byRows = new byte[(int) grid.high() * rowBytes];
    byTiles = new byte[byRows.length];
  }

  private void nextBand() {
    long rows = Math.min(grid.high(), grid.rows() - row);
    row = (row + rows) % grid.rows();
    length = (int) rows * rowBytes;
    passed = 0;
  }

  private void rearrange(boolean toTiles) {
    int next = 0;
    for (int column = 0; column < rowBytes; column += tileBytes) {
      int width = Math.min(tileBytes, rowBytes - column);
      for (int start = column; start < length; start += rowBytes, next += width) {
        if (toTiles) {
          System.arraycopy(byRows, start, byTiles, next, width);
        } else {
          System.arraycopy(byTiles, next, byRows, start, width);
        }
      }
    }
  }

  /** Gives the bytes of some rows tile by tile. */
  static InputStream reading(InputStream rows, TileGrid grid, ElementType type) {
    if (grid.high() == 1) {
      return rows;
    }
    Bands bands = new Bands(grid, type);
    return new FilterInputStream(rows) {
      @Override
      public int read(byte[] bytes, int offset, int most) throws IOException {
        if (bands.passed == bands.length) {
          bands.nextBand();
          IOUtils.readFully(rows, bands.byRows, 0, bands.length);
          bands.rearrange(true);
        }
        int count = Math.min(most, bands.length - bands.passed);
        System.arraycopy(bands.byTiles, bands.passed, bytes, offset, count);
        bands.passed += count;
        return count;
      }
    };
  }

  /** Takes bytes tile by tile, and passes them on as rows. */
  static OutputStream writing(OutputStream rows, TileGrid grid, ElementType type) {
    if (grid.high() == 1) {
      return rows;
    }
    Bands bands = new Bands(grid, type);
    return new FilterOutputStream(rows) {
      @Override
      public void write(byte[] bytes, int offset, int total) throws IOException {
        for (int done = 0; done < total; ) {
          if (bands.passed == bands.length) {
            bands.nextBand();
          }
          int count = Math.min(total - done, bands.length - bands.passed);
          System.arraycopy(bytes, offset + done, bands.byTiles, bands.passed, count);
          bands.passed += count;
          done += count;
          if (bands.passed == bands.length) {
            bands.rearrange(false);
            rows.write(bands.byRows, 0, bands.length);
          }
        }
      }
    };
  }
}
