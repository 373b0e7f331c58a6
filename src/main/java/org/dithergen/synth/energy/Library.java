package org.dithergen.synth.energy;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a Liberty file says of some cells. Its figures are in its own units, unless they say
 * otherwise.
 */
final class Library {
  private static final Pattern UNIT = Pattern.compile("(?i)(\\d+(?:\\.\\d*)?)[ ,]*([munpf]?)[fvw]");

  final double volts;

  /**
   * The picojoules in its unit of energy, which is that of capacitance times that of voltage
   * squared.
   */
  final double picojoules;

  /** The watts in its unit of leakage. */
  final double watts;

  private final Map<String, Cell> cells = new HashMap<>();

  Library(String text, Set<String> wanted) {
    Group library = LibertyText.library(text, wanted::contains);
    String corner = library.text("default_operating_conditions").orElse("");
    volts =
        library
            .all("operating_conditions")
            .filter(conditions -> conditions.name().equals(corner))
            .flatMapToDouble(conditions -> conditions.number("voltage").stream())
            .findFirst()
            .orElseGet(
                () ->
                    library
                        .number("nom_voltage")
                        .orElseThrow(() -> new LibertyException("it has no nom_voltage")));
    picojoules =
        unit(library, "capacitive_load_unit", "")
            * Math.pow(unit(library, "voltage_unit", "1V"), 2)
            * 1e12;
    watts = unit(library, "leakage_power_unit", "0W");
    library.all("cell").forEach(cell -> cells.put(cell.name(), new Cell(cell, library)));
  }

  private static double unit(Group library, String name, String usual) {
    Matcher unit = UNIT.matcher(library.text(name).orElse(usual).strip());
    if (!unit.matches()) {
      throw new LibertyException("it has no " + name + " such as 1pf, 1V or 1nW");
    }
    String prefix = unit.group(2).toLowerCase(Locale.ROOT);
    return Double.parseDouble(unit.group(1))
        * Math.pow(1e-3, prefix.isEmpty() ? 0 : "munpf".indexOf(prefix) + 1);
  }

  Cell cell(String name) {
    Cell cell = cells.get(name);
    if (cell == null) {
      throw new LibertyException(
          "it has no cell for the netlist's "
              + name
              + "; only gates and flip-flops can be measured");
    }
    return cell;
  }
}
