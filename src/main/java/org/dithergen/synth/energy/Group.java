package org.dithergen.synth.energy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * One group of a Liberty file, such as a cell or a pin.
 *
 * @param names what stands in its parentheses
 * @param attributes the values of each attribute, simple or not
 */
record Group(
    String kind, List<String> names, Map<String, List<String>> attributes, List<Group> inner) {
  Stream<Group> all(String wanted) {
    return inner.stream().filter(group -> group.kind.equals(wanted));
  }

  Optional<Group> first(String wanted) {
    return all(wanted).findFirst();
  }

  String name() {
    return names.isEmpty() ? "" : names.get(0);
  }

  Optional<String> text(String attribute) {
    return Optional.ofNullable(attributes.get(attribute)).map(values -> String.join(",", values));
  }

  /** Those of a list, or of a table row by row; none if it has no such attribute. */
  double[] numbers(String attribute) {
    try {
      double[] numbers =
          Stream.of(StringUtils.split(text(attribute).orElse(""), ", \t\r\n"))
              .mapToDouble(Double::parseDouble)
              .toArray();
      if (Arrays.stream(numbers).allMatch(Double::isFinite)) {
        return numbers;
      }
      throw new NumberFormatException();
    } catch (NumberFormatException e) {
      throw new LibertyException(
          "the %s of %s(%s) must be numbers".formatted(attribute, kind, name()));
    }
  }

  OptionalDouble number(String attribute) {
    return Arrays.stream(numbers(attribute)).findFirst();
  }
}
