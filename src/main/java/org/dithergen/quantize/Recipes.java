package org.dithergen.quantize;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.ConverterDefinition;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.catalog.floating.Nvfp4Definition;
import org.dithergen.catalog.floating.ScaledDefinition;
import org.dithergen.catalog.rounding.RoundingDefinitions;
import org.dithergen.number.Encoding;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.ScaleRule;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;

/** Makes a recipe of each combination, where options are lists. */
public final class Recipes {
  /** The options that may be lists, the one that changes slowest first. */
  private static final List<String> LISTED =
      List.of(
          FloatDefinitions.TO.name(),
          Recipe.SCALE,
          Recipe.SCALE_PER,
          ScaledDefinition.SCALE_RULE.name(),
          Parameters.ROUNDING.name(),
          Parameters.ORDER.name(),
          Parameters.RANDOM_BITS.name());

  private static final int MOST = 1000;

  private Recipes() {}

  /** The first option that is a list, if any is. */
  public static Optional<String> list(Settings given) {
    return LISTED.stream().filter(given::lists).findFirst();
  }

  /** Each gets the options that it has a use for. One that suits none of them is refused. */
  public static List<Recipe> of(Settings given, boolean mx) {
    List<Settings> all = List.of(given);
    for (String name : LISTED) {
      all = all.stream().flatMap(settings -> settings.each(name, List.of()).stream()).toList();
      Limits.require("the number of combinations", all.size(), 1, MOST);
    }
    List<Settings> suited = all.stream().map(settings -> suited(settings, mx)).toList();
    for (Settings settings : all) {
      settings
          .values()
          .forEach(
              (name, value) -> {
                if (suited.stream().noneMatch(own -> value.equals(own.values().get(name)))) {
                  throw refusal(suited(settings, mx).with(name, value), mx, name);
                }
              });
    }
    Map<String, Recipe> distinct = new LinkedHashMap<>();
    for (Settings settings : suited) {
      Recipe recipe = new Recipe(settings, mx);
      distinct.putIfAbsent(
          recipe.design(FloatFormat.FP32).settings()
              + " "
              + recipe.factors
              + settings.get(Parameters.RANDOM_BITS),
          recipe);
    }
    return List.copyOf(distinct.values());
  }

  public static boolean takesTensors(Block block) {
    return block.definition() instanceof ScaledDefinition
        || block.definition() instanceof ConverterDefinition;
  }

  /**
   * The same from the settings of a block that takes tensors. With no scheme, it has its usual
   * ones.
   */
  public static List<Recipe> of(Block block, Settings given) {
    Definition definition = block.definition();
    Settings settings =
        given.orElse(
            Settings.NONE.with(
                Parameters.ROUNDING.name(),
                definition.errorSweep().orElseThrow().schemes().stream()
                    .map(Words::of)
                    .collect(joining(","))));
    if (!(definition instanceof Nvfp4Definition)) {
      return of(settings, definition instanceof ScaledDefinition);
    }
    Tile tile = given.get(Nvfp4Definition.TILES).orElse(false) ? Recipe.NVFP4_TILE : Tile.TENSOR;
    return of(
        settings
            .without(Nvfp4Definition.TILES)
            .with(FloatDefinitions.TO.name(), "nvfp4")
            .with(Recipe.SCALE_PER, tile.toString()),
        false);
  }

  /** A recipe with the option says best what is wrong with it. */
  private static SpecException refusal(Settings settings, boolean mx, String name) {
    try {
      return new SpecException(
          "--%s changes nothing for %s; drop it".formatted(name, new Recipe(settings, mx).to));
    } catch (SpecException refused) {
      return refused;
    }
  }

  private static Settings suited(Settings given, boolean mx) {
    Encoding to = Recipe.format(given, mx);
    Settings settings = RoundingDefinitions.suited(given);
    ScaleRule rule = given.get(ScaledDefinition.SCALE_RULE).orElse(ScaleRule.NO_CLIP);
    if (to.scaled()
        .filter(format -> rule == ScaleRule.NO_CLIP || rule == format.scale().standardRule())
        .isEmpty()) {
      settings = settings.without(ScaledDefinition.SCALE_RULE);
    }
    if (to.scaled().isEmpty()) {
      return settings;
    }
    settings = settings.without(FloatDefinitions.SATURATE);
    if (!Recipe.isNvfp4(to)) {
      return settings.without(Recipe.SCALE).without(Recipe.SCALE_PER);
    }
    return Recipe.suitsNvfp4(Tile.parse(given.values().getOrDefault(Recipe.SCALE_PER, "tensor")))
        ? settings
        : settings.without(Recipe.SCALE_PER);
  }
}
