package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How a block's error is measured against N.
 *
 * @param schemes those that are compared unless the user names others
 * @param defaults in place of the block's own, for what the user does not give
 * @param inValues whether errors are given in what results stand for, and not in the bounds' unit
 * @param suited takes from settings the options that their scheme has no use for
 * @param pulseWires the paths of the registers and innermost outputs that carry pulses, if it has
 *     any
 */
public record ErrorSweep(
    List<? extends Enum<?>> schemes,
    Settings defaults,
    boolean inValues,
    UnaryOperator<Settings> suited,
    Optional<Pattern> pulseWires) {
  /** The name of the results' format, in the blocks that have one. */
  public static final String FORMAT = "to";

  /** For schemes that all take the same options. */
  public ErrorSweep(List<? extends Enum<?>> schemes, Settings defaults, boolean inValues) {
    this(schemes, defaults, inValues, UnaryOperator.identity());
  }

  /** For a block with no pulses. */
  public ErrorSweep(
      List<? extends Enum<?>> schemes,
      Settings defaults,
      boolean inValues,
      UnaryOperator<Settings> suited) {
    this(schemes, defaults, inValues, suited, Optional.empty());
  }

  public ErrorSweep withPulsesOn(String paths) {
    return new ErrorSweep(schemes, defaults, inValues, suited, Optional.of(Pattern.compile(paths)));
  }

  /**
   * The settings with each combination of what they list; with no scheme, each of the usual ones.
   */
  public List<Settings> eachScheme(Settings given, List<? extends Enum<?>> usual) {
    List<Settings> all =
        given.each(FORMAT, List.of()).stream()
            .flatMap(each -> each.each(Parameters.SCHEME.name(), usual).stream())
            .flatMap(each -> each.each(Parameters.RANDOM_BITS.name(), List.of()).stream())
            .toList();
    // An option that suits none of them is left in, to be refused.
    Set<String> used =
        all.stream()
            .flatMap(each -> suited.apply(each).values().keySet().stream())
            .collect(Collectors.toSet());
    return used.containsAll(given.values().keySet())
        ? all.stream().map(suited).distinct().toList()
        : all;
  }
}
