package org.dithergen.quantize;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.text.Spelling;

/**
 * Which tensors are to be rounded, by patterns for their whole names.
 *
 * @param included none stands for all
 */
public record Selection(List<String> included, List<String> excluded) {
  public static final Selection ALL = new Selection(List.of(), List.of());

  /** A star, a question mark, a set of characters, or one character. */
  private static final Pattern PART = Pattern.compile("(?s)\\*+|\\?|\\[(!?)([^]]+)]|.");

  /** The names of those that are left out. A pattern that matches no tensor is refused. */
  Set<String> leftOut(Path input, List<Tensor> tensors) {
    List<String> names = tensors.stream().map(Tensor::name).toList();
    Set<String> left = new HashSet<>(included.isEmpty() ? List.of() : names);
    included.forEach(glob -> matching(input, "--include", glob, names).forEach(left::remove));
    excluded.forEach(glob -> left.addAll(matching(input, "--exclude", glob, names)));
    return left;
  }

  private static List<String> matching(Path input, String option, String glob, List<String> names) {
    Predicate<String> pattern = compile(glob);
    List<String> found =
        names.stream().filter(name -> name.equals(glob) || pattern.test(name)).toList();
    if (found.isEmpty()) {
      String within = "*" + StringUtils.strip(glob, "*") + "*";
      throw new InputException(
          "%s: no tensor's whole name matches %s %s; %s"
              .formatted(
                  input,
                  option,
                  Spelling.quoted(glob),
                  names.stream().anyMatch(compile(within))
                      ? "did you mean " + Spelling.quoted(within) + "?"
                      : "the names are like "
                          + Spelling.quoted(names.isEmpty() ? "" : names.get(0))));
    }
    return found;
  }

  /** What follows a star is taken where it first fits, so that no pattern is slow. */
  private static Predicate<String> compile(String glob) {
    StringBuilder regex = new StringBuilder("(?s)(?:");
    int stars =
        (int) PART.matcher(glob).results().filter(part -> part.group().startsWith("*")).count();
    for (MatchResult part : PART.matcher(glob).results().toList()) {
      if (part.group().startsWith("*")) {
        regex.append(--stars == 0 ? ")(?:.*" : ")(?>.*?");
      } else if (part.group(2) != null) {
        regex.append(part.group(1).isEmpty() ? "[" : "[^").append(set(part.group(2))).append(']');
      } else {
        regex.append(part.group().equals("?") ? "." : Pattern.quote(part.group()));
      }
    }
    return Pattern.compile(regex.append(')').toString()).asMatchPredicate();
  }

  /** Characters, and ranges such as 0-9. */
  private static String set(String members) {
    return Pattern.compile("(?s)(.)(?:-(.))?")
        .matcher(members)
        .replaceAll(
            member -> {
              int first = member.group(1).codePointAt(0);
              int last = member.group(2) == null ? first : member.group(2).codePointAt(0);
              return Matcher.quoteReplacement(
                  "\\x{%x}-\\x{%x}".formatted(Math.min(first, last), Math.max(first, last)));
            });
  }
}
