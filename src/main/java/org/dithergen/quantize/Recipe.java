package org.dithergen.quantize;

import java.util.List;
import java.util.Optional;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.catalog.floating.FormatNames;
import org.dithergen.catalog.floating.Nvfp4Definition;
import org.dithergen.catalog.floating.ScaledDefinition;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.model.FloatKernel;
import org.dithergen.number.Encoding;
import org.dithergen.number.ScaledFormat;
import org.dithergen.run.Engine;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.SpecException;

/** One way to round a checkpoint: a format, its factors, and the parameters of the block for it. */
public final class Recipe {
  /** The keys of quantize's own options among a block's settings. */
  public static final String SCALE = "scale";

  public static final String SCALE_PER = "scale-per";

  static final Tile NVFP4_TILE = new Tile(16, 16);

  final Encoding to;
  final Optional<Factors> factors;

  /** The format in which every tensor is to reach the block, if one is asked for. */
  final Optional<FloatFormat> from;

  /** Those that the user has given the block, without the source format. */
  final Settings settings;

  /** Whether the format was asked for by its own name, and not with --mx. */
  final boolean named;

  private final Block block;

  /** Refuses options that do not go together, before any file is read. None may be a list. */
  Recipe(Settings given, boolean mx) {
    to = format(given, mx);
    named = !mx;
    from = given.get(FloatDefinitions.FROM).map(Recipe::requireFloat);
    Optional<Tile> tile = Optional.ofNullable(given.values().get(SCALE_PER)).map(Tile::parse);
    Optional<String> scale = Optional.ofNullable(given.values().get(SCALE));
    Settings own = given.without(SCALE).without(SCALE_PER).without(FloatDefinitions.FROM);
    if (isNvfp4(to)) {
      block = Catalog.block("nvfp4");
      own = own.without(FloatDefinitions.TO);
      settings = tile.equals(Optional.of(NVFP4_TILE)) ? own.with(Nvfp4Definition.TILES, true) : own;
      factors =
          Optional.of(
              Factors.parse(scale.orElse("amax"), factorTileOfNvfp4(tile.orElse(Tile.TENSOR))));
    } else if (to.scaled().isPresent()) {
      if (scale.isPresent() || tile.isPresent()) {
        throw new SpecException(
            "each MX block gets a scale of its own; drop --%s, or choose a format such as e4m3"
                .formatted(scale.isPresent() ? SCALE : SCALE_PER));
      }
      block = Catalog.block("mx");
      settings = own.with(FloatDefinitions.TO, to.scaled().get().codes());
      factors = Optional.empty();
    } else {
      block = Catalog.block("converter");
      settings = own;
      factors =
          scale
              .or(
                  () ->
                      Optional.of("amax")
                          .filter(
                              unused -> tile.isPresent() || to.elements() instanceof FixedFormat))
              .map(text -> Factors.parse(text, tile.orElse(Tile.TENSOR)));
    }
    refuseWhatNoFileCanHave();
  }

  static Encoding format(Settings given, boolean mx) {
    Encoding to =
        FormatNames.encoding(
            given.values().getOrDefault(FloatDefinitions.TO.name(), mx ? "e4m3" : "bf16"));
    if (!mx) {
      return to;
    }
    return Encoding.of(
        to.scaled()
            .filter(format -> format != ScaledFormat.NVFP4)
            .or(() -> ScaledFormat.mxOf(to.elements()).filter(unused -> to.scaled().isEmpty()))
            .orElseThrow(
                () ->
                    new SpecException(
                        to
                            + " is not an element format of MX; drop --mx, or choose a --to such as e4m3 or e2m1")));
  }

  static boolean isNvfp4(Encoding format) {
    return format.scaled().equals(Optional.of(ScaledFormat.NVFP4));
  }

  private static FloatFormat requireFloat(NumberFormat format) {
    if (format instanceof FloatFormat floating) {
      return floating;
    }
    throw new SpecException("only floats are rounded; choose a --from such as bf16");
  }

  /** The tiles that nvfp4 can have. */
  static boolean suitsNvfp4(Tile tile) {
    return List.of(Tile.TENSOR, Tile.ROW, new Tile(1, NVFP4_TILE.columns()), NVFP4_TILE)
        .contains(tile);
  }

  private static Tile factorTileOfNvfp4(Tile tile) {
    if (!suitsNvfp4(tile)) {
      throw new SpecException(
          "nvfp4 has a scale for each 1x16 or 16x16, and a factor for the tensor or for each row; choose one of those for --scale-per, not "
              + tile);
    }
    return tile.equals(Tile.ROW) ? tile : Tile.TENSOR;
  }

  private void refuseWhatNoFileCanHave() {
    if (to.scaled().isEmpty() && settings.get(ScaledDefinition.SCALE_RULE).isPresent()) {
      throw new SpecException(
          "--scale-rule is for MX and nvfp4; add --mx, choose such a --to, or drop it");
    }
    if (to.scaled().isPresent() && settings.get(FloatDefinitions.SATURATE).isPresent()) {
      throw new SpecException("the elements of " + to + " always saturate; drop --saturate");
    }
    if (to.elements() instanceof FixedFormat fixed
        && !(fixed.isSigned() && fixed.bits() <= FloatKernel.MOST_INTEGER_BITS)) {
      throw new SpecException(
          "quantize writes signed integers of up to %s bits; choose a --to such as int8, or use 'run converter'"
              .formatted(FloatKernel.MOST_INTEGER_BITS));
    }
    if (settings.get(Parameters.CHANNELS).filter(Channels::byPort).isPresent()) {
      throw new SpecException(
          "a file has no marks for --channels port; give the number of channels");
    }
    Engine.requireGenerators(design(FloatFormat.FP32));
  }

  /** The design for samples of a format. */
  Design design(FloatFormat source) {
    return block.design(settings.with(FloatDefinitions.FROM, source));
  }

  /** The largest size that the format can stand for, if it takes factors. */
  double largest() {
    return to.elements().largest() * (isNvfp4(to) ? FloatFormat.E4M3.largest() : 1);
  }

  /** The values of a scale group, if there are any. */
  Optional<Tile> scaleTile() {
    boolean tiles = settings.get(Nvfp4Definition.TILES).orElse(false);
    return to.scaled().map(format -> tiles ? NVFP4_TILE : new Tile(1, format.size()));
  }

  /** Whether each tile's factor is found from its values. */
  boolean measures() {
    return factors.filter(own -> own.rule() != Factors.Rule.FIXED).isPresent();
  }

  /** The format in which a tensor reaches the block; nothing if it is kept as it is. */
  Optional<FloatFormat> source(Tensor tensor) {
    return tensor
        .type()
        .source()
        .map(format -> factors.isPresent() ? FloatFormat.FP32 : format)
        .filter(format -> to.scaled().isPresent() || !to.elements().holds(format))
        .map(from::orElse);
  }

  /** Whether a factor takes the largest size to the format's largest number. */
  boolean reachesLargest() {
    return factors.filter(own -> own.rule() == Factors.Rule.AMAX).isPresent();
  }
}
