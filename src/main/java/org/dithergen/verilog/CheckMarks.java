package org.dithergen.verilog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.Internal;
import org.dithergen.hdl.Check;

/**
 * How checks show in the Verilog, and in what a simulator prints. An attribute on each condition's
 * wire says what it is, so a folder's checks are known from its Verilog alone.
 */
@Internal
public final class CheckMarks {
  /** The macro that switches checks on. */
  public static final String GUARD = "DITHERGEN_CHECKS";

  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "(?m)^ *\\(\\* dithergen_(assertion|assumption|cover) = \"([^\"\n]{1,4000})\" \\*\\)");
  private static final Pattern PRINTED =
      Pattern.compile("(assertion|assumption|cover) (?:failed|reached) in (\\S+) at (.+)");
  private static final Pattern ESCAPE = Pattern.compile("~(\\p{XDigit}{4})");

  /** What some tool would read as the end of the string or the attribute, a macro or a comment. */
  private static final Pattern UNSAFE = Pattern.compile("[^ -}]|[\"\\\\`*]|/(?=/)");

  private CheckMarks() {}

  /**
   * A check that failed or was reached.
   *
   * @param scope the instance, as the simulator names it
   */
  public record Event(Check check, String scope) {}

  /** The name of the attribute. */
  public static String attribute(Check.Kind kind) {
    return "dithergen_" + kind.word();
  }

  /** The attribute as it stands before a wire. */
  static String mark(Check check) {
    String value =
        UNSAFE
            .matcher(check.toString())
            .replaceAll(
                unsafe ->
                    unsafe
                        .group()
                        .chars()
                        .mapToObj(unit -> "~" + HexFormat.of().toHexDigits((char) unit))
                        .collect(joining()));
    return "(* %s = \"%s\" *)".formatted(attribute(check.kind()), value);
  }

  /** The check that an attribute's value stands for. */
  public static Check read(Check.Kind kind, String value) {
    return parse(
        kind,
        ESCAPE
            .matcher(value)
            .replaceAll(
                unit ->
                    Matcher.quoteReplacement(
                        Character.toString(HexFormat.fromHexDigits(unit.group(1))))));
  }

  /** The checks in some Verilog, each once. */
  public static List<Check> in(Collection<String> texts) {
    return texts.stream()
        .flatMap(text -> ATTRIBUTE.matcher(text).results())
        .map(found -> read(kind(found.group(1)), found.group(2)))
        .distinct()
        .toList();
  }

  /** The string with which the Verilog reports an event. */
  static String format(Check check) {
    String text =
        UNSAFE
            .matcher(check.toString().replace("%", "%%"))
            .replaceAll(
                unsafe -> {
                  StringBuilder octal = new StringBuilder();
                  for (byte part : unsafe.group().getBytes(UTF_8)) {
                    octal
                        .append("\\\\")
                        .append(StringUtils.leftPad(Integer.toOctalString(part & 0xff), 3, '0'));
                  }
                  return octal.toString();
                });
    return "\"%s %s in %%m at %s\""
        .formatted(
            check.kind().word(), check.kind() == Check.Kind.COVER ? "reached" : "failed", text);
  }

  /** The event that a printed line ends with, if it has one. */
  public static Optional<Event> event(String line) {
    Matcher found = PRINTED.matcher(line);
    return found.find()
        ? Optional.of(
            new Event(parse(kind(found.group(1)), found.group(3).strip()), found.group(2)))
        : Optional.empty();
  }

  private static Check.Kind kind(String word) {
    return Check.Kind.valueOf(word.toUpperCase(Locale.ROOT));
  }

  private static Check parse(Check.Kind kind, String text) {
    return new Check(
        kind, StringUtils.substringBefore(text, ": "), StringUtils.substringAfter(text, ": "));
  }
}
