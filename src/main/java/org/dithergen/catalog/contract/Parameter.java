package org.dithergen.catalog.contract;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.expr.Interval;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;

/**
 * One parameter of a block. The command line, manifests and suite files all give it as text.
 *
 * @param label what stands for its value in help
 * @param tag its part in a default module name; empty for none
 * @param <T> its value
 */
public record Parameter<T>(
    String name,
    Kind kind,
    String label,
    String help,
    Function<String, T> parser,
    Function<T, String> printer,
    Function<T, String> tag) {
  private static final String NUMBER = "[-+]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?";

  /** How a parameter is given. */
  public enum Kind {
    VALUE,
    /** Present or absent on a command line; true or false in a file. */
    FLAG,
    /** A table of numbers in [-1, 1], which users give as a file. */
    TABLE,
    /** The same with any numbers. */
    NUMBERS,
    /** Those, in the columns x and y. */
    POINTS;

    public boolean isFile() {
      return this != VALUE && this != FLAG;
    }
  }

  public static Parameter<Integer> whole(String name, String label, String prefix, String help) {
    return new Parameter<>(
        name,
        Kind.VALUE,
        label,
        help,
        text -> whole(name, text),
        String::valueOf,
        value -> prefix.isEmpty() ? "" : prefix + value);
  }

  static int whole(String name, String text) {
    BigInteger value = integer(name, text);
    if (value.bitLength() >= Integer.SIZE) {
      throw new SpecException(
          name + " " + Spelling.quoted(text) + " is far out of range; see --help for the limits");
    }
    return value.intValue();
  }

  static BigInteger integer(String name, String text) {
    boolean hex = text.matches("0[xX]\\p{XDigit}{1,32}");
    if (!hex && !text.matches("[-+]?\\d{1,40}")) {
      throw new SpecException(name + " must be a whole number, not " + Spelling.quoted(text));
    }
    return hex ? new BigInteger(text.substring(2), 16) : new BigInteger(text);
  }

  public static <E extends Enum<E>> Parameter<E> choice(
      String name, Class<E> type, boolean tagged, String help) {
    String choices = Arrays.stream(type.getEnumConstants()).map(Words::of).collect(joining(", "));
    return new Parameter<>(
        name,
        Kind.VALUE,
        name.toUpperCase(Locale.ROOT),
        choices + ": " + help,
        text -> Spelling.parse(type, name, text),
        Words::of,
        value -> tagged ? Words.of(value) : "");
  }

  public static Parameter<Boolean> flag(String name, String help) {
    Function<String, Boolean> parser =
        text -> {
          if (!text.matches("(?i)true|false")) {
            throw new SpecException(name + " must be true or false, not " + Spelling.quoted(text));
          }
          return Boolean.parseBoolean(text);
        };
    return new Parameter<>(
        name, Kind.FLAG, "", help, parser, String::valueOf, value -> value ? name : "");
  }

  public static Parameter<String> text(String name, String label, String help) {
    return new Parameter<>(name, Kind.VALUE, label, help, text -> text, text -> text, text -> "");
  }

  public static Parameter<Double> positive(String name, String label, String help) {
    Function<String, Double> parser =
        text -> {
          double value = text.matches(NUMBER) ? Double.parseDouble(text) : 0;
          if (!(value > 0 && Double.isFinite(value))) {
            throw new SpecException(
                name + " must be a number above 0, not " + Spelling.quoted(text));
          }
          return value;
        };
    return new Parameter<>(
        name, Kind.VALUE, label, help, parser, value -> Spelling.number(value, 15), value -> "");
  }

  /** Two numbers with a comma between them; brackets, a colon or two dots do as well. */
  public static Parameter<Interval> interval(String name, String help) {
    Function<String, Interval> parser =
        text -> {
          Matcher ends =
              Pattern.compile("\\[? *(" + NUMBER + ") *(?:[,:]|\\.\\.) *(" + NUMBER + ") *]?")
                  .matcher(text.strip());
          Interval interval =
              ends.matches()
                  ? new Interval(
                      Double.parseDouble(ends.group(1)), Double.parseDouble(ends.group(2)))
                  : new Interval(0, 0);
          double size = Math.max(Math.abs(interval.least()), Math.abs(interval.greatest()));
          if (!(interval.span() >= 1e-12 && interval.span() >= 1e-4 * size && size <= 1e12)) {
            throw new SpecException(
                name
                    + " must be LOW,HIGH, such as -1,1, within 1e12 and apart by at least 1e-4 of their size; not "
                    + Spelling.quoted(text));
          }
          return interval;
        };
    return new Parameter<>(
        name,
        Kind.VALUE,
        "LOW,HIGH",
        help,
        parser,
        interval -> interval.toString().replaceAll("[\\[\\] ]", ""),
        interval -> "");
  }

  /** As text, a table has commas within rows and semicolons between them. */
  public static Parameter<double[][]> table(String name, String help) {
    return table(name, Kind.TABLE, help);
  }

  public static Parameter<double[][]> table(String name, Kind kind, String help) {
    Function<String, double[][]> parser =
        text -> {
          try {
            return Arrays.stream(text.split(";", -1))
                .map(
                    row ->
                        Arrays.stream(row.split(",", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                .toArray(double[][]::new);
          } catch (NumberFormatException e) {
            throw new SpecException(name + " must be numbers, not " + Spelling.quoted(text));
          }
        };
    return new Parameter<>(name, kind, "FILE", help, parser, Parameter::print, table -> "");
  }

  static String print(double[][] table) {
    return Arrays.stream(table)
        .map(row -> Arrays.stream(row).mapToObj(String::valueOf).collect(joining(",")))
        .collect(joining(";"));
  }

  /** How a command line names it. */
  public String option() {
    return name.equals("length") ? "-N" : "--" + name;
  }

  /** The numbers of a table that must be one row or one column, given what to call them. */
  public static double[] vector(String what, double[][] table) {
    if (table.length > 1 && table[0].length > 1) {
      throw new SpecException(
          what
              + " must be one row or one column, not "
              + table.length
              + " x "
              + table[0].length
              + "; remove any column that only numbers them");
    }
    return Arrays.stream(table).flatMapToDouble(Arrays::stream).toArray();
  }
}
