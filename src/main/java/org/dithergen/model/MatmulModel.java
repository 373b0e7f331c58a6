package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.spec.Generator;
import org.dithergen.spec.Limits;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;
import org.dithergen.spec.Variant;

/** The sums that a matrix engine gives after a reset. Load a right matrix, then multiply rows. */
public final class MatmulModel {
  private final MatmulSpec spec;
  private final Tiling tiling;
  private final RounderModel leftOnce;
  private final RounderModel rightOnce;
  private final Quantiser left;
  private final Quantiser right;
  private final int offsetBits;
  private final int sampleBits;
  private final RandomSupply.Bits perSum;
  private final RandomSupply.Bits perProduct;

  /** The right matrix, column by column, as the engine stores it. */
  private long[][] columns = {};

  /** Models the engine. */
  public MatmulModel(MatmulSpec spec) {
    RandomSupply supply = RandomSupply.seeded(spec.seed());
    this.spec = spec;
    tiling = spec.tiling();
    leftOnce = new RounderModel(spec.left(), supply, 2);
    rightOnce = new RounderModel(spec.right(), supply, 1);
    left = new Quantiser(spec.left());
    right = new Quantiser(spec.right());
    offsetBits = spec.left().offsetBits();
    sampleBits = spec.left().sampleBits();
    int sides = spec.variant() == Variant.PER_PRODUCT ? 2 : 1;
    perSum = Draws.open(supply, Generator.Rate.FRAME, 0, sides * tiling.across() * offsetBits);
    perProduct = Draws.open(supply, Generator.Rate.PULSE, 0, sides * spec.lanes() * sampleBits);
  }

  /** Takes a right matrix, as q rows of r elements. It serves every later row. */
  public void load(long[][] matrix) {
    Limits.count("rows in the right matrix", matrix.length, spec.inner());
    Arrays.stream(matrix)
        .forEach(row -> Limits.count("elements in a right row", row.length, spec.columns()));
    columns = new long[spec.columns()][];
    for (int column = 0; column < columns.length; column++) {
      int c = column;
      long[] elements = Arrays.stream(matrix).mapToLong(row -> row[c]).toArray();
      columns[column] = stored(elements, spec.variant() == Variant.SEPARATE, rightOnce);
    }
  }

  /** Returns the r sums for the next left row of q elements. */
  public long[] multiply(long[] row) {
    if (columns.length == 0) {
      throw new IllegalStateException("load() a right matrix first");
    }
    Limits.count("elements in a left row", row.length, spec.inner());
    long[] elements = stored(row, spec.variant() != Variant.PER_PRODUCT, leftOnce);
    long[] sums = new long[spec.columns()];
    if (spec.variant() == Variant.SEPARATE) {
      Arrays.setAll(sums, column -> dot(elements, columns[column]));
    } else {
      for (int first = 0; first < sums.length; first += tiling.across()) {
        addRoundedProducts(elements, first, sums);
      }
    }
    return sums;
  }

  private long[] stored(long[] elements, boolean rounded, RounderModel rounder) {
    long[] result = new long[elements.length];
    for (int j = 0; j < result.length; j++) {
      result[j] =
          rounded
              ? level(rounder.round(elements[j]))
              : Limits.operand(elements[j], spec.width(), false);
    }
    return result;
  }

  private long level(long rounded) {
    return spec.signed() ? 2 * rounded - spec.levels() : rounded;
  }

  private static long dot(long[] a, long[] b) {
    long sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  /** One group of sums. Every lane draws in every step, even past the edge of the matrix. */
  private void addRoundedProducts(long[] row, int first, long[] sums) {
    boolean both = spec.variant() == Variant.PER_PRODUCT;
    int across = tiling.across();
    int along = tiling.along();
    long[] leftOffsets = new long[across];
    long[] rightOffsets = new long[across];
    for (int lane = 0; lane < across; lane++) {
      leftOffsets[lane] = both ? perSum.next(offsetBits) : 0;
      rightOffsets[lane] = perSum.next(offsetBits);
    }
    for (int start = 0; start < row.length; start += along) {
      for (int lane = 0; lane < across; lane++) {
        for (int j = start; j < start + along; j++) {
          long leftWord = both ? perProduct.next(sampleBits) : 0;
          long rightWord = perProduct.next(sampleBits);
          if (j < row.length && first + lane < sums.length) {
            long a = both ? level(left.round(row[j], j, leftOffsets[lane], leftWord)) : row[j];
            sums[first + lane] +=
                a * level(right.round(columns[first + lane][j], j, rightOffsets[lane], rightWord));
          }
        }
      }
    }
  }
}
