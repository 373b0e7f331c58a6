package org.dithergen.paper;

import java.util.Optional;
import java.util.function.Consumer;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.model.FloatBatch;
import org.dithergen.model.FloatKernel;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;

/**
 * How numbers are kept between updates: in a narrow format, or as they are.
 *
 * @param rounding absent for float32
 * @param scale what a number is multiplied by to fit the format
 */
record Storage(String label, Optional<Settings> rounding, float scale) {
  static final Storage FLOAT32 = new Storage("float32", Optional.empty(), 1);

  /** The converter's own defaults hold for all but the format, the scheme and its order. */
  static Storage of(FloatFormat format, float scale, Rounding scheme, Order order) {
    Settings settings =
        Settings.NONE
            .with(FloatDefinitions.TO, format)
            .with(Parameters.ROUNDING, scheme)
            .with(Parameters.ORDER, order)
            .with(FloatDefinitions.SATURATE, !format.hasInfinity());
    return new Storage(Decision.label(scheme, order), Optional.of(settings), scale);
  }

  Storage withRandomBits(int count) {
    return new Storage(
        label, rounding.map(settings -> settings.with(Parameters.RANDOM_BITS, count)), scale);
  }

  /** The converter for so many numbers, one channel each. */
  Design design(int count, long seed) {
    return Catalog.block("converter")
        .design(
            rounding
                .orElseThrow()
                .with(Parameters.CHANNELS, Channels.of(count))
                .with(Parameters.SEED, seed));
  }

  /** What rounds all the numbers in place, once for each update. */
  Consumer<float[]> open(int count, long seed) {
    if (rounding.isEmpty()) {
      return numbers -> {};
    }
    FloatKernel model = FloatKernel.of(design(count, seed).conversion());
    FloatBatch batch = new FloatBatch(count);
    return numbers -> {
      for (int i = 0; i < count; i++) {
        batch.values[i] = numbers[i] * scale;
      }
      model.round(batch, count);
      for (int i = 0; i < count; i++) {
        numbers[i] = batch.results[i] / scale;
      }
    };
  }
}
