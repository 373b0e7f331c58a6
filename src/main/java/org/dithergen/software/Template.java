package org.dithergen.software;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.StringSubstitutor;
import org.dithergen.support.Resources;

/**
 * Fills the text files of this package. ${key} stands for a value. A line "@if key" or "@if !key"
 * starts a part that needs a condition, up to "@else" or "@end", and "@include file" stands for
 * another file. A key that has not been set is an error.
 */
final class Template {
  private static final Pattern DIRECTIVE =
      Pattern.compile("@(if|else|end|include)(?: (!?)(\\S+))?");

  private final Map<String, String> values = new HashMap<>();
  private final Map<String, Boolean> conditions = new HashMap<>();

  Template set(String key, Object value) {
    values.put(key, value.toString());
    return this;
  }

  Template when(String key, boolean holds) {
    conditions.put(key, holds);
    return this;
  }

  /** A condition for each constant of the enum, named after it, of which this one's holds. */
  <E extends Enum<E>> Template choice(String prefix, E chosen) {
    for (E constant : chosen.getDeclaringClass().getEnumConstants()) {
      when(prefix + constant.name(), constant == chosen);
    }
    return this;
  }

  String fill(String file) {
    return new StringSubstitutor(values)
        .setEnableUndefinedVariableException(true)
        .setDisableSubstitutionInValues(true)
        .replace(chosenLines(file));
  }

  private String chosenLines(String file) {
    StringBuilder text = new StringBuilder();
    Deque<Boolean> open = new ArrayDeque<>();
    for (String line : Resources.text(Template.class, file).lines().toList()) {
      Matcher directive = DIRECTIVE.matcher(line);
      boolean shown = !open.contains(false);
      switch (directive.matches() ? directive.group(1) : "") {
        case "if" -> open.push(shown && holds(directive.group(3)) == directive.group(2).isEmpty());
        case "else" -> open.push(!open.pop());
        case "end" -> open.pop();
        case "include" -> text.append(shown ? chosenLines(directive.group(3)) : "");
        default -> text.append(shown ? line + "\n" : "");
      }
    }
    return text.toString();
  }

  private boolean holds(String key) {
    return requireNonNull(conditions.get(key), key);
  }
}
