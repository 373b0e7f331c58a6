package org.dithergen.catalog;

import java.util.TreeMap;
import org.dithergen.support.Digest;

/** The seed that {@code --seed auto} stands for. */
final class AutoSeed {
  /** 52 bits, which every reader of JSON holds exactly. */
  private static final int HEX_DIGITS = 13;

  private AutoSeed() {}

  /**
   * A hash of the block and of every parameter, whether given or default. A parameter that a later
   * release adds is left out while it has its default, or every such seed would change.
   */
  static long of(Design design) {
    StringBuilder text = new StringBuilder(design.block().name());
    new TreeMap<>(design.settings().values())
        .forEach((name, value) -> text.append('\n').append(name).append('=').append(value));
    return Long.parseLong(Digest.of(text.toString()).substring(0, HEX_DIGITS), 16);
  }
}
