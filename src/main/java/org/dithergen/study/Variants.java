package org.dithergen.study;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.spec.Rounding;

/** Tells apart the designs of one scheme, where the user has listed formats or random bits. */
public record Variants(boolean formats, boolean randomBits) {
  public static final Variants NONE = new Variants(false, false);

  static Variants of(Settings given) {
    return new Variants(given.lists(ErrorSweep.FORMAT), given.lists(Parameters.RANDOM_BITS.name()));
  }

  /** What follows the scheme's name, such as " (e4m3, R = 4)". */
  String suffix(Design design) {
    List<String> parts = new ArrayList<>();
    if (formats) {
      parts.add(design.settings().values().get(ErrorSweep.FORMAT));
    }
    if (randomBits
        && design.settings().get(Parameters.ROUNDING).filter(Rounding::isRandom).isPresent()) {
      parts.add("R = " + design.behaviour().roundingJob().orElseThrow().randomBits().orElseThrow());
    }
    return parts.isEmpty() ? "" : " (" + String.join(", ", parts) + ")";
  }

  /** A design's arguments, without these parameters and those that vary. */
  String common(Design design, String... others) {
    List<String> names = new ArrayList<>(List.of(others));
    if (formats) {
      names.add(ErrorSweep.FORMAT);
    }
    if (formats || randomBits) {
      names.add(Parameters.RANDOM_BITS.name());
    }
    return design.invocation().without(names).arguments();
  }
}
