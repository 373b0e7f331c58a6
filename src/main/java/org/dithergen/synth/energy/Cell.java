package org.dithergen.synth.energy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/**
 * One kind of gate or flip-flop. A word of its values has a bit for each input, then for each
 * output, and last for a flip-flop's state and its inverse.
 */
final class Cell {
  private static final int MOST_PINS = 14;

  final List<String> pins = new ArrayList<>();
  final int inputs;
  final double leakage;
  final Optional<Storage> storage;

  /** For each pin, what loads its net. */
  final double[] capacitance;

  /** For each pin, what its own edges cost within the cell. */
  final List<List<Arc>> power = new ArrayList<>();

  /** For each pin, how long its edges take; none for an input. */
  final List<List<Arc>> transitions = new ArrayList<>();

  /** For each choice of the inputs, with the state 0 and then with the state 1. */
  private final int[] words;

  /** What a flip-flop does, given its word. */
  record Storage(IntPredicate clock, IntPredicate next, IntPredicate clear, IntPredicate preset) {}

  /**
   * Tables for a pin's edges.
   *
   * @param causes a bit for each input whose edge they are for; none for any
   * @param when the words for which they hold; absent for any
   */
  record Arc(
      int causes, Optional<IntPredicate> when, Optional<Lookup> rise, Optional<Lookup> fall) {
    double at(boolean rises, double transition, double load) {
      return (rises ? rise : fall).map(table -> table.at(transition, load)).orElse(0.0);
    }
  }

  Cell(Group cell, Group library) {
    List<Group> groups = new ArrayList<>();
    collect(cell, "input", groups);
    inputs = pins.size();
    collect(cell, "output", groups);
    if (pins.size() > MOST_PINS
        || cell.first("latch").or(() -> cell.first("statetable")).isPresent()) {
      throw new LibertyException("the netlist's " + cell.name() + " is no plain gate or flip-flop");
    }
    List<String> names = new ArrayList<>(pins);
    cell.first("ff").ifPresent(flop -> names.addAll(flop.names()));
    storage =
        cell.first("ff")
            .map(
                flop -> {
                  Function<String, IntPredicate> part =
                      name -> Logic.parse(flop.text(name).orElse("0"), names);
                  return new Storage(
                      part.apply("clocked_on"),
                      part.apply("next_state"),
                      part.apply("clear"),
                      part.apply("preset"));
                });
    leakage =
        cell.number("cell_leakage_power")
            .orElseGet(
                () ->
                    meanLeakage(cell)
                        .orElse(library.number("default_cell_leakage_power").orElse(0)));
    List<IntPredicate> functions = new ArrayList<>();
    capacitance = new double[pins.size()];
    for (int pin = 0; pin < pins.size(); pin++) {
      Group own = groups.get(pin);
      power.add(own.all("internal_power").map(arc -> arc(arc, "power", names, library)).toList());
      if (pin < inputs) {
        capacitance[pin] =
            own.number("capacitance").orElse(library.number("default_input_pin_cap").orElse(0));
        transitions.add(List.of());
      } else {
        functions.add(Logic.parse(own.text("function").orElse(""), names));
        transitions.add(
            own.all("timing").map(arc -> arc(arc, "transition", names, library)).toList());
      }
    }
    words = IntStream.range(0, 2 << inputs).map(index -> settled(index, functions)).toArray();
  }

  private int settled(int index, List<IntPredicate> functions) {
    int word =
        index % (1 << inputs) | (storage.isEmpty() ? 0 : 2 >> (index >> inputs)) << pins.size();
    for (int output = 0; output < functions.size(); output++) {
      word |= functions.get(output).test(word) ? 1 << (inputs + output) : 0;
    }
    return word;
  }

  private void collect(Group cell, String direction, List<Group> groups) {
    for (Group pin : cell.all("pin").toList()) {
      if (pin.text("direction").orElse("").equals(direction)) {
        pins.addAll(pin.names());
        groups.addAll(Collections.nCopies(pin.names().size(), pin));
      }
    }
  }

  /** Over the states that it lists, each with all its supplies. */
  private static OptionalDouble meanLeakage(Group cell) {
    return cell
        .all("leakage_power")
        .collect(
            Collectors.groupingBy(
                state -> state.text("when").orElse(""),
                Collectors.summingDouble(state -> state.number("value").orElse(0))))
        .values()
        .stream()
        .mapToDouble(Double::doubleValue)
        .average();
  }

  private Arc arc(Group arc, String kind, List<String> names, Group library) {
    int causes = 0;
    for (String related : StringUtils.split(arc.text("related_pin").orElse(""))) {
      int pin = pins.indexOf(related);
      causes |= pin >= 0 && pin < inputs ? 1 << pin : 0;
    }
    Function<String, Optional<Lookup>> table =
        edge ->
            arc.first(edge + kind).or(() -> arc.first(kind)).map(own -> new Lookup(own, library));
    return new Arc(
        causes,
        arc.text("when").map(text -> Logic.parse(text, names)),
        table.apply("rise_"),
        table.apply("fall_"));
  }

  /** The word of these inputs and this state, with the outputs that follow from them. */
  int word(int given, boolean state) {
    return words[state ? given | 1 << inputs : given];
  }

  int wordBits() {
    return pins.size() + (storage.isPresent() ? 2 : 0);
  }

  boolean state(int word) {
    return (word >> pins.size() & 1) != 0;
  }
}
