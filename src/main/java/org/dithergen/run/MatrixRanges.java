package org.dithergen.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.math.NumberUtils;
import org.dithergen.data.Range;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * What {@code --range} and the zero points say of the numbers in two matrices, and of their levels.
 */
final class MatrixRanges {
  private static final double LARGEST_END = 1e100;

  private static final double ALMOST = 1 - 1e-12;

  private final MatmulSpec spec;
  private final boolean auto;
  private final Optional<Range> given;
  private final List<String> notes = new ArrayList<>();
  private String remark = "";

  /** The range is "LO,HI" or "auto". Without one, it is what the engine's ports stand for. */
  MatrixRanges(MatmulSpec spec, Optional<String> text) {
    this.spec = spec;
    auto = text.filter("auto"::equalsIgnoreCase).isPresent();
    given =
        auto
            ? Optional.of(new Range(-LARGEST_END, LARGEST_END, "scale the data"))
            : text.map(MatrixRanges::parse);
  }

  private static Range parse(String text) {
    double[] ends =
        Arrays.stream(text.split(",", -1))
            .mapToDouble(end -> NumberUtils.toDouble(end, Double.NaN))
            .toArray();
    if (ends.length != 2
        || !(ends[1] - ends[0] > 1 / LARGEST_END)
        || Math.max(-ends[0], ends[1]) > LARGEST_END) {
      throw new SpecException(
          "--range must be auto, or LO,HI with LO below HI, such as -2,2; not "
              + Spelling.quoted(text));
    }
    return new Range(ends[0], ends[1], "widen --range");
  }

  /** Whether levels follow from the data. */
  boolean isAuto() {
    return auto;
  }

  /** What a matrix may hold, given its side's zero point in the settings. */
  Range allowed(int zero) {
    return given.orElseGet(
        () ->
            spec.signed()
                ? new Range(-1, 1, "give the data's own with --range LO,HI, or --range auto")
                : new Range(
                    (double) -zero / spec.levels(),
                    (double) (spec.levels() - zero) / spec.levels(),
                    "use --range auto, --range LO,HI, or --signed for [-1, 1]"));
  }

  /** A side's levels. The numbers count only if the range is auto. */
  Levels levels(String side, int zero, DoubleSummaryStatistics numbers) {
    Range range = auto ? holding(numbers) : allowed(zero);
    boolean asReleased = !auto && range.low() == 0 && isOfFirstRelease();
    Levels levels =
        spec.signed() || range.low() > 0 || range.high() < 0 || asReleased
            ? Levels.spanning(range.low(), range.high())
            : Levels.around(range.low(), range.high(), spec.levels(), spec.scheme());
    boolean nudged = levels.low() != range.low() || levels.high() != range.high();
    String nudge =
        nudged
            ? "is nudged to "
                + ends(levels.low(), levels.high())
                + ", so that 0 falls on level "
                + levels.zero()
                + (levels.low() > range.low() * ALMOST || levels.high() < range.high() * ALMOST
                    ? "; numbers beyond that are clipped"
                    : "")
            : "";
    if (auto) {
      notes.add(
          "note: the "
              + side
              + " matrix has the range "
              + ends(range.low(), range.high())
              + (nudged ? ", which " + nudge : ""));
    } else if (nudged) {
      remark = "; the range " + ends(range.low(), range.high()) + " " + nudge;
    }
    return levels;
  }

  /**
   * Whether this is a scheme whose results from 0 up must stay those of release 1.0.0, to the last
   * bit.
   */
  private boolean isOfFirstRelease() {
    return switch (spec.scheme()) {
      case NEAREST, STOCHASTIC, DITHER, SYSTEMATIC -> true;
      case NEAREST_EVEN, FEEDBACK, TOWARD_ZERO -> false;
    };
  }

  /** The least range that holds the numbers and 0; for the signed coding, with 0 in its middle. */
  private Range holding(DoubleSummaryStatistics numbers) {
    double low = Math.min(0, numbers.getMin());
    double high = Math.max(0, numbers.getMax());
    high = high - low > 1 / LARGEST_END ? high : 1;
    double reach = Math.max(-low, high);
    return spec.signed() ? new Range(-reach, reach, "") : new Range(low, high, "");
  }

  private static String ends(double low, double high) {
    return Spelling.number(low, 6) + "," + Spelling.number(high, 6);
  }

  /** What became of a range that was given, for the end of the summary; often empty. */
  String remark() {
    return remark;
  }

  /** What became of the ranges that were found. */
  List<String> notes() {
    return notes;
  }
}
