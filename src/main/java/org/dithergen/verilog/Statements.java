package org.dithergen.verilog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The inside of a process: assignments and ifs. Registers that hang on the same condition share its
 * if, which is safe because each register is assigned in one place only.
 */
final class Statements {
  private final List<String> assignments = new ArrayList<>();
  private final Map<String, Choice> choices = new LinkedHashMap<>();

  private String held = "";

  /** The two sides of an if. */
  record Choice(Statements then, Statements otherwise) {}

  void assign(String target, String value) {
    assignments.add(target + " <= " + value + ";");
  }

  /** A register that keeps its value needs a statement only where there is no other. */
  void hold(String target) {
    held = target + " <= " + target + ";";
  }

  private Statements filled() {
    if (size() == 0) {
      assignments.add(held);
    }
    return this;
  }

  Choice when(String condition) {
    return choices.computeIfAbsent(
        condition, key -> new Choice(new Statements(), new Statements()));
  }

  private int size() {
    return assignments.size() + choices.size();
  }

  /** Whether this is one assignment, with room on the line that has its condition. */
  private boolean fitsAfter(String indent, String head) {
    return size() == 1
        && choices.isEmpty()
        && Text.statement(indent, head + " " + assignments.get(0)).lines().count() == 1;
  }

  String text(String indent) {
    StringBuilder out = new StringBuilder();
    assignments.forEach(line -> out.append(Text.statement(indent, line)));
    choices.forEach((condition, choice) -> out.append(chain(indent, condition, choice)));
    return out.toString();
  }

  /** An if with its else-ifs. Either every arm has begin and end, or none has. */
  private static String chain(String indent, String condition, Choice first) {
    List<Map.Entry<String, Statements>> arms = new ArrayList<>();
    arms.add(Map.entry("if (" + condition + ")", first.then.filled()));
    Statements rest = first.otherwise;
    while (rest.assignments.isEmpty() && rest.choices.size() == 1) {
      Map.Entry<String, Choice> next = rest.choices.entrySet().iterator().next();
      arms.add(Map.entry("else if (" + next.getKey() + ")", next.getValue().then.filled()));
      rest = next.getValue().otherwise;
    }
    if (rest.size() > 0) {
      arms.add(Map.entry("else", rest));
    }
    StringBuilder out = new StringBuilder();
    if (arms.stream().allMatch(arm -> arm.getValue().fitsAfter(indent, arm.getKey()))) {
      arms.forEach(
          arm ->
              out.append(
                  Text.statement(indent, arm.getKey() + " " + arm.getValue().assignments.get(0))));
      return out.toString();
    }
    for (Map.Entry<String, Statements> arm : arms) {
      out.append(Text.statement(indent, (out.isEmpty() ? "" : "end ") + arm.getKey() + " begin"));
      out.append(arm.getValue().text(indent + "  "));
    }
    return out + indent + "end\n";
  }
}
