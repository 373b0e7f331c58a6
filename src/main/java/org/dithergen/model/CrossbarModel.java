package org.dithergen.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.dithergen.Internal;
import org.dithergen.spec.Format;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** The counts that a crossbar gives after a reset. */
public final class CrossbarModel {
  private final StreamSpec spec;
  private final Polarity polarity;
  private final Draws draws;
  private final List<LongFunction<boolean[]>> rows = new ArrayList<>();
  private final List<LongFunction<boolean[]>> columns = new ArrayList<>();

  /** Models the crossbar with internal generators. */
  public CrossbarModel(StreamSpec spec, Grid grid) {
    this(spec, grid, Polarity.UNIPOLAR);
  }

  /** The same for operands that may be bipolar. */
  public CrossbarModel(StreamSpec spec, Grid grid, Polarity polarity) {
    this(spec, grid, polarity, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the crossbar with other random bits. */
  @Internal
  public CrossbarModel(StreamSpec spec, Grid grid, Polarity polarity, RandomSupply supply) {
    this.polarity = polarity;
    this.spec = spec;
    this.draws = new Draws(supply, spec.length());
    while (rows.size() < grid.rows()) {
      rows.add(Encodings.of(spec, Format.UNARY, draws, 0));
    }
    while (columns.size() < grid.columns()) {
      columns.add(Encodings.of(spec, Format.SPREAD, draws, 0));
    }
  }

  /** Returns what the next vectors add to each cell: N·x·y on average. A read-out sums these. */
  public long[][] multiply(long[] x, long[] y) {
    Limits.count("operands x", x.length, rows.size());
    Limits.count("operands y", y.length, columns.size());
    draws.next();
    List<boolean[]> across = frames(columns, y);
    return frames(rows, x).stream()
        .map(
            a ->
                across.stream()
                    .mapToLong(b -> Frames.count(Pulses.multiply(a, b, polarity)))
                    .map(ones -> polarity == Polarity.BIPOLAR ? 2 * ones - spec.length() : ones)
                    .toArray())
        .toArray(long[][]::new);
  }

  private List<boolean[]> frames(List<LongFunction<boolean[]>> encodings, long[] operands) {
    return IntStream.range(0, operands.length)
        .mapToObj(i -> encodings.get(i).apply(Encodings.code(operands[i], spec.width(), polarity)))
        .toList();
  }
}
