package org.dithergen.study;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/** The designs whose errors a study compares: each scheme at each N. */
final class SweptDesigns {
  private static final int MOST_POINTS = 500;

  private SweptDesigns() {}

  /** The block's way of being swept, which it must have. */
  static ErrorSweep sweep(Block block) {
    return block
        .definition()
        .errorSweep()
        .orElseThrow(
            () ->
                new SpecException(
                    block.name()
                        + " makes no error of its own to characterize; choose a block such as multiplier or rounder, or let run show the error of rounding your numbers"));
  }

  /**
   * In the settings, the scheme, the format and the random bits may be lists, and N a list or a
   * range LO..HI that doubles.
   */
  static List<Design> of(Block block, Settings settings, String usualLengths) {
    ErrorSweep sweep = sweep(block);
    if (settings.get(Parameters.LENGTH_PORT).orElse(false)) {
      throw new SpecException(
          "each N has the errors of a design that is built for it; drop --length-port to characterize");
    }
    List<Integer> lengths = lengths(settings.values().getOrDefault("length", usualLengths));
    return sweep.eachScheme(settings.orElse(sweep.defaults()), sweep.schemes()).stream()
        .flatMap(
            scheme ->
                lengths.stream()
                    .map(length -> block.design(scheme.with(Parameters.LENGTH, length))))
        .toList();
  }

  /** The usual range of N, from the least that the settings allow. */
  static String usualLengths(Settings settings) {
    return StreamDefinitions.fewestSlots(settings, 8) + "..1024";
  }

  private static List<Integer> lengths(String text) {
    Set<Integer> lengths = new TreeSet<>();
    for (String item : text.split(",", -1)) {
      List<Integer> ends =
          Arrays.stream(item.split("\\.\\.", 2))
              .map(String::strip)
              .map(Parameters.LENGTH.parser())
              .map(Limits::length)
              .toList();
      int last = ends.get(ends.size() - 1);
      if (ends.get(0) > last) {
        throw new SpecException(
            "the range "
                + Spelling.quoted(item)
                + " runs backwards; write LO..HI, such as 8..1024");
      }
      IntStream.iterate(ends.get(0), length -> length < last, length -> 2 * length)
          .forEach(lengths::add);
      lengths.add(last);
    }
    Limits.require("the number of values of N", lengths.size(), 1, MOST_POINTS);
    return List.copyOf(lengths);
  }
}
