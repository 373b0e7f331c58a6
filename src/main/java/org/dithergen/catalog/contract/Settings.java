package org.dithergen.catalog.contract;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.support.Words;

/**
 * The parameters that a user gave, as text, before any block has looked at them.
 *
 * @param files for a table, the file that it was read from
 */
public record Settings(Map<String, String> values, Map<String, String> files) {
  public static final Settings NONE = new Settings(Map.of(), Map.of());

  public Settings with(String name, String text) {
    return new Settings(put(values, name, text), files);
  }

  public <T> Settings with(Parameter<T> parameter, T value) {
    return with(parameter.name(), parameter.printer().apply(value));
  }

  /** These settings, with this value unless the parameter has one. */
  public <T> Settings orElse(Parameter<T> parameter, T value) {
    return values.containsKey(parameter.name()) ? this : with(parameter, value);
  }

  /** These settings, with the others' values for the parameters that have none. */
  public Settings orElse(Settings others) {
    Map<String, String> all = new LinkedHashMap<>(values);
    others.values.forEach(all::putIfAbsent);
    return new Settings(all, files);
  }

  public Settings without(Parameter<?> parameter) {
    return without(parameter.name());
  }

  public Settings without(String name) {
    Map<String, String> fewer = new LinkedHashMap<>(values);
    fewer.remove(name);
    return new Settings(fewer, files);
  }

  /**
   * These settings once for each item of a list that stands for a value, or else for each usual
   * one, if there are any.
   */
  public List<Settings> each(String name, List<? extends Enum<?>> usual) {
    String list = values.getOrDefault(name, usual.stream().map(Words::of).collect(joining(",")));
    return list.isEmpty() && !values.containsKey(name)
        ? List.of(this)
        : Stream.of(list.toLowerCase(Locale.ROOT).split(" *, *", -1))
            .distinct()
            .map(item -> with(name, item))
            .toList();
  }

  /** Whether a value is a list. */
  public boolean lists(String name) {
    return values.getOrDefault(name, "").contains(",");
  }

  public boolean asksForAutoSeed() {
    return "auto".equals(values.get(Parameters.SEED.name()));
  }

  public Settings withTable(String name, String file, double[][] table) {
    return new Settings(put(values, name, Parameter.print(table)), put(files, name, file));
  }

  public <T> Optional<T> get(Parameter<T> parameter) {
    return Optional.ofNullable(values.get(parameter.name())).map(parameter.parser());
  }

  /** Refuses a value that the parameter cannot have in any design. */
  public void check(Parameter<?> parameter) {
    if (!parameter.equals(Parameters.SEED) || !asksForAutoSeed()) {
      get(parameter);
    }
  }

  private static Map<String, String> put(Map<String, String> old, String key, String value) {
    Map<String, String> more = new LinkedHashMap<>(old);
    more.put(key, value);
    return more;
  }
}
