package org.dithergen.pack;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Family;
import org.dithergen.catalog.Member;
import org.dithergen.catalog.Size;
import org.dithergen.hdl.Port;
import org.dithergen.support.Words;
import org.dithergen.verilog.Verilog;

/** Writes a VHDL-93 package with the component of a design or a family. */
final class VhdlPackage {
  /** VHDL-2008 and -2019, with the words of PSL, and then what the package itself must see. */
  private static final Set<String> RESERVED =
      Set.of(
          """
          abs access after alias all and architecture array assert assume assume_guarantee attribute
          begin block body buffer bus case component configuration constant context cover default
          disconnect downto else elsif end entity exit fairness file for force function generate
          generic group guarded if impure in inertial inherit inout is label library linkage literal
          loop map mod nand new next nor not null of on open or others out package parameter port
          postponed private procedure process property protected pure range record register reject
          release rem report restrict restrict_guarantee return rol ror select sequence severity shared
          signal sla sll sra srl strong subtype then to transport type unaffected units until use
          variable view vmode vprop vunit wait when while with xnor xor
          ieee std work positive std_logic std_logic_vector
          """
              .split("\\s+"));

  private final Design design;
  private final Map<Member, Design> members;
  private final Set<String> taken = new HashSet<>();
  private final Map<Size, String> generics = new LinkedHashMap<>();
  private final StringBuilder declarations = new StringBuilder();
  private final StringBuilder bodies = new StringBuilder();

  private VhdlPackage(PackageSpec spec) {
    design = spec.design();
    members = spec.family().map(Family::members).orElse(Map.of());
  }

  static String of(PackageSpec spec, String banner) {
    return new VhdlPackage(spec).write(banner);
  }

  /** VHDL ignores case and has words of its own. An extended identifier keeps any name as it is. */
  private String identifier(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return taken.add(lower) && !RESERVED.contains(lower) && lower.matches("[a-z](_?[a-z0-9])*+")
        ? name
        : "\\" + name + "\\";
  }

  private String write(String banner) {
    String own = identifier(design.name() + "_pkg");
    String component = identifier(design.name());
    taken.clear();
    // The ports have the first pick of names.
    Map<Port, String> names = new LinkedHashMap<>();
    Verilog.ports(design.module(), design.reset())
        .forEach(port -> names.put(port, identifier(port.name())));
    List<String> parameters = generics();
    List<String> ports = new ArrayList<>();
    names.forEach(
        (port, name) -> ports.add(name + " : " + (port.isInput() ? "in " : "out ") + type(port)));
    return """
        -- The component of %s, for a VHDL design in a tool that takes Verilog too.
        --
        -- %s

        library ieee;
        use ieee.std_logic_1164.all;

        package %s is
        %s  component %s is
        %s%s  end component;
        end package;
        %s\
        """
        .formatted(
            design.name(),
            Words.markingControls(banner).replaceAll("[^ -~]", "?"),
            own,
            declarations.isEmpty() ? "" : declarations + "\n",
            component,
            clause("generic", parameters),
            clause("port", ports),
            bodies.isEmpty()
                ? ""
                : "\npackage body " + own + " is" + bodies + "end package body;\n");
  }

  private static String clause(String kind, List<String> items) {
    return items.isEmpty()
        ? ""
        : items.stream().collect(joining(";\n      ", "    " + kind + " (\n      ", "\n    );\n"));
  }

  private List<String> generics() {
    List<String> all = new ArrayList<>();
    members.keySet().stream()
        .findFirst()
        .ifPresent(
            first ->
                first
                    .sizes()
                    .forEach(
                        (size, value) -> {
                          generics.put(size, identifier(size.name()));
                          all.add(generics.get(size) + " : positive := " + value);
                        }));
    design
        .module()
        .parameters()
        .keySet()
        .forEach(
            name ->
                all.add(
                    "%s : std_logic_vector(63 downto 0) := x\"%016X\""
                        .formatted(identifier(name), design.seed())));
    return all;
  }

  private String type(Port port) {
    Map<Member, Integer> widths = new LinkedHashMap<>();
    members.forEach(
        (member, own) -> widths.put(member, own.module().port(port.name()).orElse(port).width()));
    if (widths.values().stream().allMatch(width -> width == port.width())) {
      return port.width() == 1
          ? "std_logic"
          : "std_logic_vector(" + (port.width() - 1) + " downto 0)";
    }
    String width =
        generics.keySet().stream()
            .filter(
                size ->
                    widths.entrySet().stream()
                        .allMatch(each -> each.getValue().equals(each.getKey().sizes().get(size))))
            .findFirst()
            .map(generics::get)
            .orElseGet(() -> declareWidth(port, widths));
    return "std_logic_vector(" + width + " - 1 downto 0)";
  }

  /** Adds a function from the sizes to a port's width, which users need for their signals too. */
  private String declareWidth(Port port, Map<Member, Integer> widths) {
    String name = identifier(design.name() + "_bits_of_" + port.name());
    String head =
        "  function %s(%s : positive) return positive"
            .formatted(name, StringUtils.join(generics.keySet(), ", "));
    declarations.append(head).append(";\n");
    bodies.append('\n').append(head).append(" is\n  begin\n");
    widths.forEach(
        (member, width) ->
            bodies.append(
                "    if "
                    + member.toString().replace(", ", " and ")
                    + " then return "
                    + width
                    + "; end if;\n"));
    bodies.append(
        "    report \"no member has these sizes\" severity failure;\n    return 1;\n  end function;\n");
    return name + "(" + String.join(", ", generics.values()) + ")";
  }
}
