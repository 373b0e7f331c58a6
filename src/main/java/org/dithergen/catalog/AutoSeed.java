package org.dithergen.catalog;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.support.Digest;

/** The seed that {@code --seed auto} stands for. */
final class AutoSeed {
  /** 52 bits, which every reader of JSON holds exactly. */
  private static final int HEX_DIGITS = 13;

  /** These promise to leave the results as they are, so they leave the seed too. */
  private static final List<Parameter<?>> SAME_RESULTS =
      List.of(Parameters.STAGES, Parameters.FLAGS, Parameters.PULSES);

  private AutoSeed() {}

  /**
   * A hash of the block and of every other parameter, whether given or default. A parameter that a
   * later release adds is left out while it has its default, or every such seed would change.
   */
  static long of(Design design) {
    return of(design.block(), design.settings());
  }

  static long of(Block block, Settings settings) {
    StringBuilder text = new StringBuilder(block.name());
    Map<String, String> values = new TreeMap<>(settings.values());
    SAME_RESULTS.forEach(parameter -> values.remove(parameter.name()));
    values.forEach((name, value) -> text.append('\n').append(name).append('=').append(value));
    return Long.parseLong(Digest.of(text.toString()).substring(0, HEX_DIGITS), 16);
  }
}
