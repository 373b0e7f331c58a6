package org.dithergen.data;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file, and refuses those such as 1,250 and 1.250 whose mark may part
 * thousands. A point is taken to mark decimals until the file shows that its commas do.
 */
final class DecimalMarks {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final Range range;
  private final boolean commasExpected;
  private boolean decimalComma;
  private boolean decimalPoint;

  /** The refusal of the first number with each mark that can be read in two ways. */
  private @Nullable InputException ofComma;

  private @Nullable InputException ofPoint;

  DecimalMarks(Range range, Separator separator) {
    this.range = range;
    this.commasExpected = separator == Separator.SEMICOLON;
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  /** Learns from a number, ahead of its turn if need be. */
  void see(String number) {
    if (!isGrouped(number)) {
      decimalComma |= number.indexOf(',') >= 0;
      decimalPoint |= number.indexOf('.') >= 0;
    }
  }

  /** The value of a number, given how to say what is wrong with it. */
  double read(String number, Function<String, InputException> error) {
    see(number);
    if (isGrouped(number)
        && range.holds(Double.parseDouble(StringUtils.replaceChars(number, ".,", "")))) {
      if (number.indexOf(',') >= 0 && ofComma == null) {
        ofComma =
            error.apply(
                "the comma in "
                    + number
                    + " may mark decimals or thousands; write a decimal point, or no comma");
      } else if (number.indexOf('.') >= 0 && ofPoint == null) {
        ofPoint =
            error.apply(
                "the point in "
                    + number
                    + " may mark thousands, since other numbers have decimal commas; save the file with one decimal mark, and none for thousands");
      }
    }
    if (ofComma != null && !decimalComma && (decimalPoint || !commasExpected)) {
      throw ofComma;
    }
    if (ofPoint != null && !decimalPoint && decimalComma) {
      throw ofPoint;
    }
    return Double.parseDouble(number.replace(',', '.'));
  }

  /** The exact value of a number that must be whole. */
  BigInteger whole(String number, Function<String, InputException> error) {
    see(number);
    if (isGrouped(number) && !(number.contains(",") ? decimalComma : decimalPoint)) {
      throw error.apply(
          "the mark in " + number + " may part decimals or thousands; write codes with no mark");
    }
    // No port is as wide as an exponent of six digits.
    if (!number.matches(".*[eE][-+]?0*[1-9]\\d{5,}")) {
      BigDecimal value = new BigDecimal(number.replace(',', '.')).stripTrailingZeros();
      if (value.scale() <= 0) {
        return value.toBigInteger();
      }
    }
    throw error.apply(Code.notWhole(number));
  }

  private static boolean isGrouped(String number) {
    return number.length() <= "-123,456".length() && GROUPED.matcher(number).matches();
  }
}
