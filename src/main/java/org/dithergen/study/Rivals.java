package org.dithergen.study;

import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;

/** What a block for sound or pictures is set beside. */
final class Rivals {
  /** The label of results that only drop their fractions. */
  static final String TRUNCATION = "truncation";

  private Rivals() {}

  /**
   * A rounder with the sizes and the seed of a design. Where it has an order, that is the nested
   * one.
   */
  static Design rounder(Design like, Rounding scheme) {
    Settings own = like.settings();
    return Catalog.block("rounder")
        .design(
            Settings.NONE
                .with(Parameters.WIDTH, own.get(Parameters.WIDTH).orElseThrow())
                .with(Parameters.BITS, own.get(Parameters.BITS).orElseThrow())
                .with(Parameters.SIGNED, like.calculation("a study").result().least() < 0)
                .with(Parameters.SEED, like.seed())
                .with(Parameters.ROUNDING, scheme)
                .with(Parameters.ORDER, order(scheme)));
  }

  static String label(Rounding scheme) {
    return Decision.label(scheme, order(scheme));
  }

  private static Order order(Rounding scheme) {
    return scheme.hasIndices() ? Order.NESTED : Order.STRIDE;
  }
}
