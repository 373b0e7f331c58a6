package org.dithergen.quantize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.run.Engine;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * What one recipe does with a checkpoint. Tensors of one format follow each other through one
 * design, with no reset between them.
 */
final class Plan implements AutoCloseable {
  /** The most beats of zeros that RTL is given, to reach the pass of --step. */
  private static final long MOST_SKIPPED = 1L << 32;

  final Recipe recipe;

  private final Request request;

  /** The tensors that are rounded, by their names. */
  private final Map<String, Route> routes = new HashMap<>();

  private final List<Route> all = new ArrayList<>();

  /** One design with its tensors, and its state once the first has come. */
  private final class Route {
    final List<Tensor> tensors;
    final Design design;
    final long samples;
    @Nullable RoundingEngine engine;

    Route(FloatFormat source, List<Tensor> tensors) {
      this.tensors = tensors;
      Design plain = recipe.design(source);
      Conversion conversion = plain.conversion();
      long own =
          tensors.stream()
              .mapToLong(
                  tensor -> Layout.of(tensor, recipe.scaleTile(), conversion, false).samples())
              .sum();
      // A lone channel would draw as a design with none does.
      samples = Math.max(own, (conversion.beats() == 1 ? 2L : 1L) * conversion.size());
      design =
          request.step().isPresent()
              ? withChannels(plain, samples / conversion.plan().lanes())
              : plain;
    }

    Layout layout(Tensor tensor) {
      boolean fillsUp =
          request.step().isEmpty() && !tensor.name().equals(tensors.get(tensors.size() - 1).name());
      return Layout.of(tensor, recipe.scaleTile(), design.conversion(), fillsUp);
    }
  }

  /** Given the tensors that may be rounded, in their order. */
  Plan(Recipe recipe, Request request, List<Tensor> tensors) {
    this.recipe = recipe;
    this.request = request;
    Map<FloatFormat, List<Tensor>> bySource = new LinkedHashMap<>();
    for (Tensor tensor : tensors) {
      recipe
          .source(tensor)
          .ifPresent(
              source ->
                  bySource
                      .computeIfAbsent(source, unused -> new ArrayList<>())
                      .add(requireFit(tensor)));
    }
    bySource.forEach((source, own) -> all.add(new Route(source, own)));
    all.forEach(route -> route.tensors.forEach(tensor -> routes.put(tensor.name(), route)));
  }

  private Tensor requireFit(Tensor tensor) {
    String name = Spelling.quoted(tensor.name());
    if (recipe.to.scaled().isPresent() && tensor.row() * tensor.type().bits() % Byte.SIZE != 0) {
      throw new InputException(
          "the rows of the tensor %s do not fill whole bytes, which %s needs; save it in a type of 8 bits or more"
              .formatted(name, recipe.to));
    }
    if (tensor.row() > Bands.MOST_COLUMNS
        && recipe.scaleTile().filter(tile -> TileGrid.of(tensor, tile).high() > 1).isPresent()) {
      throw new InputException(
          "the rows of the tensor %s have %s values, and under 16x16 may have %s; drop --scale-per, or --exclude it"
              .formatted(name, tensor.row(), Bands.MOST_COLUMNS));
    }
    recipe.factors.ifPresent(factors -> TileGrid.of(tensor, factors.tile()));
    return tensor;
  }

  /** The design with a channel for each of so many beats, if its scheme tells channels apart. */
  private Design withChannels(Design plain, long beats) {
    Conversion conversion = plain.conversion();
    if (recipe.settings.get(Parameters.CHANNELS).isPresent()) {
      throw new SpecException("--step gives each value a channel of its own; drop --channels");
    }
    if (conversion.decision().scheme().carries()) {
      throw new SpecException(
          "feedback carries each value's error from step to step, which no file keeps; drop --step, or choose --scheme systematic");
    }
    boolean counted = beats <= RoundingPlan.MOST_CHANNELS;
    double skipped = (double) request.step().orElseThrow() * beats;
    if (request.engine() != Engine.MODEL
        && conversion.decision().scheme().isRandom()
        && (!counted || skipped > MOST_SKIPPED)) {
      throw new SpecException(
          "a simulator must go through every step before this one, in at most 2^32 beats of 2^24 channels; drop --simulator, or try less data");
    }
    return !conversion.decision().scheme().hasIndices()
        ? plain
        : plain.with(
            Parameters.CHANNELS,
            counted ? Channels.of((int) beats) : Parameters.CHANNELS.parser().apply("port"));
  }

  boolean rounds(Tensor tensor) {
    return routes.containsKey(tensor.name());
  }

  /** The designs, the one with the first tensor first. */
  List<Design> designs() {
    return all.stream().map(route -> route.design).toList();
  }

  /** The one that rounds the most values. There must be one. */
  Design mainDesign() {
    return Collections.max(all, Comparator.comparingLong(route -> route.samples)).design;
  }

  /** The names of a design's tensors that have more than so many samples. */
  Stream<String> longerThan(Design design, double samples) {
    return all.stream()
        .filter(route -> route.design.equals(design))
        .flatMap(
            route ->
                route.tensors.stream().filter(tensor -> route.layout(tensor).samples() > samples))
        .map(Tensor::name);
  }

  Job job(Tensor tensor, ElementType written, boolean codes) {
    Route route = requireNonNull(routes.get(tensor.name()));
    return new Job(tensor, recipe, route.design, route.layout(tensor), written, codes);
  }

  /** The one for a tensor, which must come in its turn. */
  RoundingEngine engine(Tensor tensor) {
    Route route = requireNonNull(routes.get(tensor.name()));
    if (route.engine == null) {
      route.engine =
          request.step().isPresent()
              ? RoundingEngine.ofPass(
                  route.design, request.engine(), request.step().getAsLong(), route.samples)
              : RoundingEngine.of(route.design, request.engine());
    }
    return route.engine;
  }

  /** What has rounded the tensors. */
  String engineName() {
    return engine(all.get(0).tensors.get(0)).name();
  }

  @Override
  public void close() {
    all.stream().map(route -> route.engine).filter(Objects::nonNull).forEach(RoundingEngine::close);
  }
}
