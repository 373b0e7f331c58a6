package org.dithergen.quantize;

import java.util.Optional;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.FloatFamily;
import org.dithergen.catalog.floating.MxDefinition;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.run.Engine;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.SpecException;

/**
 * What a user wants done to a file.
 *
 * @param settings those of the block, without the source format
 * @param mx whether the block is the MX maker, and not the converter
 * @param codes whether codes are written, and not values
 */
public record Request(
    Settings settings,
    boolean mx,
    Optional<Scale> scale,
    boolean codes,
    Engine engine,
    int threads) {
  /** Refuses options that do not go together, before any file is read. */
  public Request {
    if (mx && scale.isPresent()) {
      throw new SpecException("each MX block gets a scale of its own; drop --scale, or drop --mx");
    }
    if (!mx && settings.values().containsKey(MxDefinition.SCALE_RULE.name())) {
      throw new SpecException("--scale-rule is for MX blocks; add --mx, or drop it");
    }
    if (mx && settings.values().containsKey(FloatFamily.SATURATE.name())) {
      throw new SpecException("MX elements always saturate; drop --saturate");
    }
    if (settings.get(FloatFamily.TO).filter(FixedFormat.class::isInstance).isPresent()) {
      throw new SpecException(
          "quantize writes only floating point; choose a --to such as e4m3, or use 'run converter'");
    }
    if (settings.get(Parameters.CHANNELS).filter(Channels::byPort).isPresent()) {
      throw new SpecException(
          "a file has no marks for --channels port; give the number of channels");
    }
    Engine.requireGenerators(design(settings, mx, FloatFormat.FP32));
  }

  private static Design design(Settings settings, boolean mx, FloatFormat from) {
    return Catalog.block(mx ? "mx" : "converter").design(settings.with(FloatFamily.FROM, from));
  }

  /** The design for samples of a format. */
  Design design(FloatFormat from) {
    return design(settings, mx, from);
  }

  /** The results' format. */
  FloatFormat to() {
    return (FloatFormat) design(FloatFormat.FP32).settings().get(FloatFamily.TO).orElseThrow();
  }

  /** The format in which a tensor reaches the block; nothing if it is kept as it is. */
  Optional<FloatFormat> source(Tensor tensor, FloatFormat to) {
    return tensor
        .type()
        .source()
        .map(format -> scale.isPresent() ? FloatFormat.FP32 : format)
        .filter(format -> mx || !to.holds(format));
  }
}
