package org.dithergen.verilog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A stretch of a module under one heading: declarations, then logic and instances, then processes.
 */
final class Section {
  private static final String INDENT = "  ";

  final List<Integer> registers = new ArrayList<>();
  private final String heading;
  private final List<Item> declarations = new ArrayList<>();
  private final List<Item> logic = new ArrayList<>();
  private final List<Item> processes = new ArrayList<>();

  /** One that stands apart is set off by blank lines. */
  private record Item(int order, boolean standsApart, String comment, String text) {}

  Section(String heading) {
    this.heading = heading;
  }

  void declare(int order, String comment, String statement) {
    declarations.add(new Item(order, false, comment, Text.statement(INDENT, statement)));
  }

  void drive(int order, String comment, String statement) {
    logic.add(new Item(order, false, comment, Text.statement(INDENT, statement)));
  }

  /** A declaration and its driver under an attribute, which is never wrapped. */
  void mark(int order, String attribute, String declaration, String statement) {
    logic.add(
        new Item(
            order,
            true,
            "",
            INDENT
                + attribute
                + "\n"
                + Text.statement(INDENT, declaration)
                + Text.statement(INDENT, statement)));
  }

  void instantiate(int order, String comment, String text) {
    logic.add(new Item(order, true, comment, text));
  }

  void process(String comment, String text) {
    processes.add(new Item(0, true, comment, text));
  }

  /** Starts with a blank line, unless there is nothing to say. */
  String text() {
    StringBuilder out =
        new StringBuilder(heading.isEmpty() ? "" : "\n" + Text.heading(INDENT, heading));
    boolean gap = true;
    for (List<Item> items : List.of(declarations, logic, processes)) {
      items.sort(Comparator.comparingInt(Item::order));
      for (Item item : items) {
        if (gap || item.standsApart || !item.comment.isEmpty()) {
          out.append('\n');
        }
        out.append(Text.comment(INDENT, item.comment)).append(item.text);
        // A blank line shows where a comment's reach ends.
        gap = item.standsApart || !item.comment.isEmpty();
      }
    }
    return out.toString();
  }
}
