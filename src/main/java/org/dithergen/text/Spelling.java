package org.dithergen.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;

/** How names are written on a command line, and what a misspelt one may have meant. */
public final class Spelling {
  private static final Pattern PLAIN = Pattern.compile("[\\w@%+=:,./-]+");
  private static final int QUOTED_LENGTH = 60;

  private Spelling() {}

  /** The constant with this spelling. */
  public static <E extends Enum<E>> E parse(Class<E> type, String kind, String text) {
    List<String> known = Arrays.stream(type.getEnumConstants()).map(Words::of).toList();
    int index = known.indexOf(text.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (index < 0) {
      throw new SpecException(unknown(kind, text, known));
    }
    return type.getEnumConstants()[index];
  }

  /** Says that a name is unknown, with the nearest known one or else all of them. */
  public static String unknown(String kind, String given, Collection<String> known) {
    return "unknown "
        + kind
        + " "
        + quoted(given)
        + "; "
        + nearest(given, known)
            .map(name -> "did you mean '" + name + "'?")
            .orElse("choose from " + String.join(", ", known));
  }

  public static Optional<String> nearest(String given, Collection<String> known) {
    String text = given.toLowerCase(Locale.ROOT);
    // Two letters that have changed places are one slip.
    DamerauLevenshteinDistance distance =
        new DamerauLevenshteinDistance(text.length() > 7 ? 3 : text.length() > 3 ? 2 : 1);
    return known.stream()
        .filter(name -> distance.apply(text, name) >= 0)
        .min(Comparator.comparingInt(name -> distance.apply(text, name)))
        .or(
            () ->
                known.stream()
                    .filter(name -> text.length() > 2 && name.startsWith(text))
                    .findFirst());
  }

  /** A user's text inside a one-line message. */
  public static String quoted(String text) {
    return "'" + StringUtils.abbreviate(Words.markingControls(text), QUOTED_LENGTH) + "'";
  }

  /** The text as one word of a POSIX shell. */
  public static String shellWord(String text) {
    return PLAIN.matcher(text).matches()
        ? text
        : "'" + Words.markingControls(text).replace("'", "'\\''") + "'";
  }

  /** A number to this many significant digits, the same in every locale and Java release. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(value) < 1e-6 || Math.abs(value) >= 1e9
        ? rounded.toString().toLowerCase(Locale.ROOT)
        : rounded.toPlainString();
  }

  /** As {@link #number}, for any value of a floating-point format. */
  public static String real(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    return number(value, digits);
  }
}
