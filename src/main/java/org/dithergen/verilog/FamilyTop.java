package org.dithergen.verilog;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;
import org.dithergen.Internal;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;

/**
 * Writes a module whose parameters pick one of several generated ones. Any other value instantiates
 * a module that does not exist, whose name says what is wrong: that stops every Verilog-2005 tool.
 */
@Internal
public final class FamilyTop {
  /** What a member's instance is called, within the generate block that has its label. */
  public static final String INSTANCE = "member";

  private static final int MOST_NAMED_VALUES = 8;

  private final List<Member> members;
  private final List<String> parameters;
  private final Module first;
  private final Reset reset;
  private final StringBuilder widths = new StringBuilder();

  /**
   * One of the modules. All have ports and parameters of the same names.
   *
   * @param values those that pick it, with any that follow from others last
   */
  public record Member(String label, Map<String, Integer> values, Module module) {
    private int value(String parameter) {
      return requireNonNull(values.get(parameter));
    }

    private String condition(List<String> parameters) {
      return parameters.stream().map(name -> name + " == " + value(name)).collect(joining(" && "));
    }
  }

  /** The first member is the default. */
  public FamilyTop(List<Member> members, Reset reset) {
    this.members = members;
    this.reset = reset;
    first = members.get(0).module;
    parameters = List.copyOf(members.get(0).values.keySet());
  }

  /** Given the parameters whose values were listed. The defaults of the others follow those. */
  public String write(String name, Set<String> listed, String description, String banner) {
    List<PortList.Entry> header = new ArrayList<>();
    List<String> free = parameters.stream().filter(listed::contains).toList();
    for (String parameter : parameters) {
      ToIntFunction<Member> value = member -> member.value(parameter);
      header.add(
          new PortList.Entry(
              "parameter integer "
                  + parameter
                  + " = "
                  + (listed.contains(parameter)
                      ? value.applyAsInt(members.get(0))
                      : lookUp(free, value)),
              choices(parameter, ", ", " or ") + "."));
    }
    header.addAll(PortList.parameters(first, first.netlist()));
    List<PortList.Entry> ports = new ArrayList<>();
    PortList.clocking(first, reset)
        .forEach(
            port -> ports.add(new PortList.Entry("input  wire " + port.text(), port.comment())));
    first.ports().forEach(port -> ports.add(declaration(port)));
    return Text.comment("", description)
        + "//\n"
        + Text.verbatimComment(banner)
        + "\n"
        + Verilog.OPENING
        + "module "
        + name
        + " #(\n"
        + PortList.lines(header, ",", "")
        + ") (\n"
        + Text.statement("  ", String.join(", ", pins()))
        + ");\n\n"
        + widths
        + (widths.isEmpty() ? "" : "\n")
        + PortList.lines(ports, ";", ";")
        + choice()
        + "\nendmodule\n"
        + Verilog.CLOSING;
  }

  private List<String> pins() {
    return Verilog.ports(first, reset).stream().map(Port::name).toList();
  }

  private PortList.Entry declaration(Port port) {
    ToIntFunction<Member> width = member -> member.module.port(port.name()).orElseThrow().width();
    String range = Text.range(port.width());
    if (!follows(List.of(), width)) {
      range =
          "["
              + parameters.stream()
                  .filter(
                      name ->
                          members.stream()
                              .allMatch(member -> member.value(name) == width.applyAsInt(member)))
                  .findFirst()
                  .orElseGet(() -> declareWidth(port, width))
              + "-1:0] ";
    }
    return new PortList.Entry(
        (port.isInput() ? "input  wire " : "output wire ") + range + port.name(), comment(port));
  }

  private String declareWidth(Port port, ToIntFunction<Member> width) {
    String name = "BITS_OF_" + port.name();
    widths.append(
        Text.statement(
            "  ", "localparam integer " + name + " = " + lookUp(parameters, width) + ";"));
    return name;
  }

  /** The sentences that are true of every member. */
  private String comment(Port port) {
    List<String> own = List.of(first.comment(port.name()).split("(?<=\\.)\\s+"));
    List<String> shared =
        own.stream()
            .filter(
                sentence ->
                    members.stream()
                        .allMatch(member -> member.module.comment(port.name()).contains(sentence)))
            .toList();
    return (String.join(" ", shared)
            + (shared.equals(own) ? "" : " Each member's file has its format."))
        .strip();
  }

  /** A number as an expression of as few of these parameters as it needs, and the earlier ones. */
  private String lookUp(List<String> known, ToIntFunction<Member> number) {
    List<String> needed = new ArrayList<>(known);
    for (int place = known.size() - 1; place >= 0; place--) {
      String parameter = known.get(place);
      if (follows(needed.stream().filter(other -> !other.equals(parameter)).toList(), number)) {
        needed.remove(parameter);
      }
    }
    Map<String, Integer> cases = new LinkedHashMap<>();
    members.forEach(member -> cases.put(member.condition(needed), number.applyAsInt(member)));
    int usual = number.applyAsInt(members.get(0));
    return cases.entrySet().stream()
        .filter(each -> each.getValue() != usual)
        .map(each -> each.getKey() + " ? " + each.getValue() + " : ")
        .collect(joining("", "", String.valueOf(usual)));
  }

  private boolean follows(List<String> from, ToIntFunction<Member> number) {
    Map<String, Integer> seen = new HashMap<>();
    return members.stream()
        .allMatch(
            member ->
                seen.computeIfAbsent(member.condition(from), unused -> number.applyAsInt(member))
                    == number.applyAsInt(member));
  }

  private List<Integer> values(String parameter) {
    return members.stream().map(member -> member.value(parameter)).distinct().sorted().toList();
  }

  private String choices(String parameter, String comma, String or) {
    List<String> all = values(parameter).stream().map(String::valueOf).toList();
    return String.join(comma, all.subList(0, all.size() - 1))
        + (all.size() > 1 ? or : "")
        + all.get(all.size() - 1);
  }

  private String choice() {
    StringBuilder text =
        new StringBuilder(
            "\n  // A module that does not exist stops elaboration, and its name tells why.\n  generate\n    case (1'b1)\n");
    for (String parameter : parameters) {
      List<Integer> values = values(parameter);
      refuse(
          text,
          values.stream().map(value -> parameter + " != " + value).collect(joining(" && ")),
          "wrong_" + parameter,
          parameter
              + "_must_be_"
              + (values.size() > MOST_NAMED_VALUES
                  ? "one_of_the_values_in_the_datasheet"
                  : choices(parameter, "_", "_or_")));
    }
    StringJoiner overrides = new StringJoiner(", ", " #(", ")").setEmptyValue("");
    first.parameters().keySet().forEach(name -> overrides.add(PortList.pin(name, name)));
    String pins = pins().stream().map(pin -> PortList.pin(pin, pin)).collect(joining(", "));
    for (Member member : members) {
      arm(
          text,
          member.condition(parameters),
          member.label,
          member.module.name() + overrides + " " + INSTANCE + " (" + pins + ");");
    }
    refuse(
        text,
        "default",
        "wrong_together",
        "no_member_has_this_" + String.join("_with_this_", parameters));
    return text.append("    endcase\n  endgenerate\n").toString();
  }

  private static void refuse(StringBuilder text, String condition, String label, String why) {
    arm(text, condition, label, why + " refused ();");
  }

  private static void arm(StringBuilder text, String condition, String label, String statement) {
    text.append(Text.statement("      ", condition + ": begin : " + label))
        .append(Text.statement("        ", statement))
        .append("      end\n");
  }
}
