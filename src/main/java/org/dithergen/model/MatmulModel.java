package org.dithergen.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.Internal;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Limits;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;

/** The sums that a matrix engine gives after a reset. Load a right matrix, then multiply rows. */
public final class MatmulModel {
  private final MatmulSpec spec;
  private final Tiling tiling;
  private final DrawGroupRounding leftOnce;
  private final DrawGroupRounding rightOnce;
  private final RoundingKernel left;
  private final RoundingKernel right;
  private final int offsetBits;
  private final int shuffleBits;
  private final int sampleBits;
  private final int sides;
  private final RandomSupply.Bits perSum;
  private final RandomSupply.Bits perProduct;
  private final RandomSupply.Bits perStep;

  /** One sum's left and then the right operands: first random words, then results. */
  private final long[][] words;

  /** Those words as they are drawn: step by step, then sum by sum, then term by term. */
  private final long[] drawn;

  /** For a group of sums: the offsets, sum by sum and side by side, and each side's permutation. */
  private final long[] offsets;

  private final long[] shuffles;
  private final List<Nesting> nestings;

  /** The right matrix, column by column, as the engine stores it. */
  private long[][] columns = {};

  /** Models the engine. */
  public MatmulModel(MatmulSpec spec) {
    this(spec, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  private MatmulModel(MatmulSpec spec, RandomSupply supply) {
    this.spec = spec;
    tiling = spec.tiling();
    leftOnce = new DrawGroupRounding(spec.left(), supply, 2);
    rightOnce = new DrawGroupRounding(spec.right(), supply, 1);
    left = new RoundingKernel(spec.left().decision(), spec.left().largest());
    right = new RoundingKernel(spec.right().decision(), spec.right().largest());
    Decision decision = spec.left().decision();
    offsetBits = decision.offsetBits();
    shuffleBits = decision.shuffleBits();
    sampleBits = decision.sampleBits();
    sides = spec.variant().roundsLeftOnce() ? 1 : 2;
    perSum =
        Draws.open(
            supply, Generator.Rate.FRAME, 0, sides * (tiling.across() * offsetBits + shuffleBits));
    offsets = new long[sides * tiling.across()];
    shuffles = new long[sides];
    nestings = Stream.generate(() -> new Nesting(decision)).limit(sides).toList();
    perStep = Draws.flips(supply, 0, sides * decision.flipBitsOfStep(tiling.along()));
    perProduct = Draws.open(supply, Generator.Rate.PULSE, 0, sides * spec.lanes() * sampleBits);
    words = new long[sides][spec.inner()];
    drawn = new long[sampleBits == 0 ? 0 : sides * spec.lanes() * tiling.steps()];
  }

  /** The engine with the same right matrix, and other random bits from now on. */
  @Internal
  public MatmulModel drawingFrom(RandomSupply supply) {
    MatmulModel next = new MatmulModel(spec, supply);
    next.columns = columns;
    return next;
  }

  /** Takes a right matrix, as q rows of r elements. It serves every later row. */
  public void load(long[][] matrix) {
    Limits.count("rows in the right matrix", matrix.length, spec.inner());
    for (long[] row : matrix) {
      Limits.count("elements in a right row", row.length, spec.columns());
      checked(row);
    }
    columns = new long[spec.columns()][];
    for (int column = 0; column < columns.length; column++) {
      int c = column;
      long[] elements = Arrays.stream(matrix).mapToLong(row -> row[c]).toArray();
      columns[column] = spec.variant().roundsRightOnce() ? rightOnce.round(elements) : elements;
    }
  }

  /** Returns the r sums for the next left row of q elements. */
  public long[] multiply(long[] row) {
    if (columns.length == 0) {
      throw new IllegalStateException("load() a right matrix first");
    }
    Limits.count("elements in a left row", row.length, spec.inner());
    long[] elements = sides == 2 ? checked(row) : leftOnce.round(checked(row));
    long[] sums = new long[spec.columns()];
    if (spec.variant().roundsRightOnce()) {
      Arrays.setAll(sums, column -> dot(elements, columns[column]));
      return sums;
    }
    // Every lane draws in every step, even past the edge of the matrix.
    for (int column = 0; column < tiling.groups() * tiling.across(); column++) {
      int lane = column % tiling.across();
      deal(lane);
      if (column < sums.length) {
        if (sides == 2) {
          left.round(elements, 0, elements.length, 0, drawGroup(lane, 0), words[0]);
        }
        right.round(
            columns[column], 0, elements.length, 0, drawGroup(lane, sides - 1), words[sides - 1]);
        sums[column] = dot(sides == 2 ? words[0] : elements, words[sides - 1]);
      }
    }
    return sums;
  }

  private DrawGroup drawGroup(int lane, int side) {
    return new DrawGroup(offsets[lane * sides + side], shuffles[side], nestings.get(side));
  }

  private long[] checked(long[] elements) {
    for (long element : elements) {
      Limits.operand(element, spec.width(), false);
    }
    return elements;
  }

  /** Picks out one sum's random words. A group's first sum draws them for all. */
  private void deal(int lane) {
    if (lane == 0) {
      perSum.fill(offsets, 0, offsets.length, offsetBits);
      perSum.fill(shuffles, 0, shuffles.length, shuffleBits);
      perProduct.fill(drawn, 0, drawn.length, sampleBits);
      drawFlips(spec.left().decision());
    }
    int along = tiling.along();
    int stride = sides * spec.lanes();
    for (int field = 0; drawn.length > 0 && field < sides * along; field++) {
      long[] target = words[field % sides];
      int from = lane * along * sides + field;
      for (int j = field / sides; j < target.length; j += along) {
        target[j] = drawn[from];
        from += stride;
      }
    }
  }

  /** Step by step, then side by side, then term by term. */
  private void drawFlips(Decision decision) {
    int along = tiling.along();
    for (int step = 0; decision.flipBits() > 0 && step < tiling.steps(); step++) {
      for (Nesting side : nestings) {
        for (int term = 0; term < along; term++) {
          side.follow(step * along + term, perStep.next(decision.flipBits(term, along)));
        }
      }
    }
  }

  private long dot(long[] a, long[] b) {
    long products = 0;
    long lefts = 0;
    long rights = 0;
    for (int j = 0; j < a.length; j++) {
      products += a[j] * b[j];
      lefts += a[j];
      rights += b[j];
    }
    long levels = spec.levels();
    long za = spec.leftZero();
    long zb = spec.rightZero();
    // The sums of (2a - M)(2b - M) and of (a - za)(b - zb), multiplied out.
    return spec.signed()
        ? 4 * products - 2 * levels * (lefts + rights) + a.length * levels * levels
        : products - zb * lefts - za * rights + a.length * za * zb;
  }
}
