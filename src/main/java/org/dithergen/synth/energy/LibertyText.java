package org.dithergen.synth.energy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.text.Spelling;

/** Reads the groups and attributes of a Liberty file. */
final class LibertyText {
  private static final int DEEPEST = 32;
  private static final String SYMBOLS = "(){}:;,";

  private final String text;
  private final Predicate<String> wanted;
  private int at;

  private LibertyText(String text, Predicate<String> wanted) {
    this.text = text;
    this.wanted = wanted;
  }

  /** The library, with only the cells of the wanted names. */
  static Group library(String text, Predicate<String> wanted) {
    return new LibertyText(text, wanted)
        .body("file", List.of(), 0)
        .first("library")
        .orElseThrow(() -> new LibertyException("it has no library"));
  }

  private Group body(String kind, List<String> names, int depth) {
    Group group = new Group(kind, names, new HashMap<>(), new ArrayList<>());
    if (depth > DEEPEST) {
      throw error("groups nest too deep");
    }
    while (depth == 0 ? skip() < text.length() : !take('}')) {
      if (!take(';')) {
        statement(group, depth);
      }
    }
    return group;
  }

  private void statement(Group group, int depth) {
    String name = word();
    if (take(':')) {
      String value = word();
      // A value may be an expression, which goes on to the end of its line.
      int from = at;
      while (at < text.length() && ";}\n".indexOf(text.charAt(at)) < 0 && !startsComment()) {
        at++;
      }
      group.attributes().put(name, List.of((value + text.substring(from, at)).strip()));
      return;
    }
    if (!take('(')) {
      throw error("expected : or ( after " + Spelling.quoted(name));
    }
    List<String> values = new ArrayList<>();
    while (!take(')')) {
      if (!take(',') && !take(':')) {
        values.add(word());
      }
    }
    if (!take('{')) {
      group.attributes().put(name, values);
      return;
    }
    Group inner = body(name, values, depth + 1);
    if (!name.equals("cell") || wanted.test(inner.name())) {
      group.inner().add(inner);
    }
  }

  private boolean startsComment() {
    return text.startsWith("/*", at) || text.startsWith("//", at);
  }

  private int skip() {
    while (at < text.length()) {
      if (startsComment()) {
        String end = text.charAt(at + 1) == '*' ? "*/" : "\n";
        int found = text.indexOf(end, at + 2);
        at = found < 0 ? text.length() : found + end.length();
      } else if (Character.isWhitespace(text.charAt(at)) || text.charAt(at) == '\\') {
        at++;
      } else {
        break;
      }
    }
    return at;
  }

  private boolean take(char symbol) {
    boolean found = skip() < text.length() && text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }

  /** With or without quotes. */
  private String word() {
    int start = skip();
    if (take('"')) {
      int end = text.indexOf('"', at);
      if (end < 0) {
        throw error("a quote is never closed");
      }
      at = end + 1;
      return text.substring(start + 1, end).replace('\\', ' ');
    }
    while (at < text.length()
        && !Character.isWhitespace(text.charAt(at))
        && SYMBOLS.indexOf(text.charAt(at)) < 0
        && !startsComment()) {
      at++;
    }
    if (at == start) {
      throw error(at == text.length() ? "it ends within a group" : "expected a name or a value");
    }
    return text.substring(start, at);
  }

  private LibertyException error(String problem) {
    return new LibertyException(
        "in line " + (StringUtils.countMatches(text.substring(0, at), '\n') + 1) + ", " + problem);
  }
}
