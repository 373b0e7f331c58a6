package org.dithergen.verilog;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.dithergen.hdl.Names;

/** Hands out names that are unique and that no tool reserves. */
final class Scope {
  private final Set<String> taken = new HashSet<>();
  private final Map<String, Integer> lastSuffix = new HashMap<>();
  private final UnaryOperator<String> key;

  private Scope(UnaryOperator<String> key) {
    this.key = key;
  }

  static Scope exact() {
    return new Scope(name -> name);
  }

  /** For module names, which become file names on systems that ignore case. */
  static Scope ignoringCase() {
    return new Scope(name -> name.toLowerCase(Locale.ROOT));
  }

  String claim(String wanted) {
    return claim(wanted, Set.of());
  }

  /** The wanted name, or else the first of NAME_2, NAME_3... that is free and not to be avoided. */
  String claim(String wanted, Set<String> avoided) {
    String name = wanted;
    while (Names.isReserved(name) || avoided.contains(name) || !taken.add(key.apply(name))) {
      name = wanted + "_" + (lastSuffix.merge(wanted, 1, Integer::sum) + 1);
    }
    return name;
  }

  Set<String> names() {
    return taken;
  }
}
