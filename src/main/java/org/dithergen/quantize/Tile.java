package org.dithergen.quantize;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * The values that share a factor or a scale: so many rows and columns of a tensor's last two axes.
 */
public record Tile(long rows, long columns) {
  /** It takes in every other axis too. */
  static final Tile TENSOR = new Tile(0, 0);

  static final Tile ROW = new Tile(1, 0);

  private static final Pattern SIZES = Pattern.compile("([1-9]\\d{0,8})[x×]([1-9]\\d{0,8})");

  static Tile parse(String text) {
    String name = text.toLowerCase(Locale.ROOT);
    Matcher sizes = SIZES.matcher(name);
    if (sizes.matches()) {
      return new Tile(Long.parseLong(sizes.group(1)), Long.parseLong(sizes.group(2)));
    }
    return Stream.of(TENSOR, ROW)
        .filter(tile -> tile.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new SpecException(
                    "--scale-per must be tensor, row, or rows x columns such as 1x32 or 128x128, not "
                        + Spelling.quoted(text)));
  }

  @Override
  public String toString() {
    return rows == 0 ? "tensor" : columns == 0 ? "row" : rows + "x" + columns;
  }
}
