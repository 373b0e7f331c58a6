package org.dithergen.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * The lines above a table's numbers that were taken for titles or a header. Any of them might be a
 * row with a slip in it, so none is dropped in silence.
 */
final class Preamble {
  /** A decimal fraction with a letter that looks like a digit, or digits among stray marks. */
  private static final Pattern MISTYPED =
      Pattern.compile("[-+]?(?=.*\\d)[\\dOoIl]*[.,][\\dOoIl]*([eE][-+]?\\d+)?|(?=.*\\d)\\P{L}+");

  /** In a single column: a stray letter before a fraction, or O or l for a first digit. */
  private static final Pattern MISTYPED_ALONE =
      Pattern.compile("\\p{L}[-+]?0?[.,]\\d+|[-+]?[Ol]\\d{2,}");

  private final Path file;
  private final Layout layout;
  private final List<Lines.Line> lines;

  /** Whether the last of the lines names the columns. */
  private final boolean endsInHeader;

  Preamble(Path file, List<Lines.Line> sample, Layout layout) {
    this.file = file;
    this.layout = layout;
    this.lines =
        sample.stream()
            .limit(layout.start())
            .filter(line -> !line.isComment() && !Layout.declaresSeparator(line))
            .toList();
    this.endsInHeader =
        !lines.isEmpty()
            && sample.get(layout.start() - 1).equals(lines.get(lines.size() - 1))
            && (!layout.header().isEmpty() || layout.labels() > 0);
    // The header that pandas counts out is all numbers, and is meant to be.
    lines.stream()
        .limit(lines.size() - (endsInHeader && layout.header().isEmpty() ? 1 : 0))
        .forEach(this::refuseIfMistyped);
  }

  private void refuseIfMistyped(Lines.Line line) {
    List<String> cells =
        layout.separator().split(line.text()).stream().filter(cell -> !cell.isEmpty()).toList();
    Predicate<String> mistyped =
        MISTYPED
            .asMatchPredicate()
            .or(cell -> layout.width() == 1 && MISTYPED_ALONE.matcher(cell).matches());
    if (cells.size() == layout.width() && cells.stream().allMatch(mistyped)) {
      throw new InputException(
          "%s, line %s: '%s' looks like mistyped numbers; correct it, or if it is a header, use words"
              .formatted(file, line.number(), shown(line.text())));
    }
  }

  /**
   * What the user should be told, in one line.
   *
   * @param headerUsed whether the columns were found by their names
   */
  Optional<String> note(boolean headerUsed) {
    int count = lines.size() - (headerUsed && endsInHeader ? 1 : 0);
    if (count == 0) {
      return Optional.empty();
    }
    Lines.Line first = lines.get(0);
    String what =
        count > 1
            ? "and the %s below it were read as titles or a header".formatted(count - 1)
            : endsInHeader && lines.size() == 1 ? "was read as a header" : "was read as a title";
    return Optional.of(
        "note: %s, line %s: '%s' %s, not as numbers%s"
            .formatted(
                file,
                first.number(),
                shown(first.text()),
                what,
                layout.labels() > 0 ? "; the first column was read as row labels" : ""));
  }

  static String shown(String line) {
    return StringUtils.abbreviate(StringUtils.normalizeSpace(line), 40);
  }
}
