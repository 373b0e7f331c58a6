package org.dithergen.catalog;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.support.Words;

/**
 * The values of a family's Verilog parameters that pick one design.
 *
 * @param sizes those that were listed come first
 */
public record Member(Map<Size, Integer> sizes) {
  /** The Verilog parameters by their names. */
  public Map<String, Integer> parameters() {
    Map<String, Integer> named = new LinkedHashMap<>();
    sizes.forEach((size, value) -> named.put(size.name(), value));
    return named;
  }

  /** Such as w8_n64: the name of its generate block, and the end of its module's name. */
  public String label() {
    return spelt((size, value) -> Words.of(size) + value, "_");
  }

  /** Such as --width 8 -N 64. */
  public String options() {
    return spelt((size, value) -> size.parameter.option() + " " + value, " ");
  }

  /** Whether each size for which the settings have values is among those. */
  public boolean matches(Settings wanted) {
    return Stream.of(Size.values())
        .allMatch(
            size ->
                size.in(wanted).isEmpty()
                    || (sizes.containsKey(size) && size.in(wanted).contains(sizes.get(size))));
  }

  private String spelt(BiFunction<Size, Integer, String> item, String between) {
    return new TreeMap<>(sizes)
        .entrySet().stream()
            .map(size -> item.apply(size.getKey(), size.getValue()))
            .collect(joining(between));
  }

  @Override
  public String toString() {
    return spelt((size, value) -> size + " = " + value, ", ");
  }
}
