package org.dithergen.catalog;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verilog.Reset;

/** One entry of the catalogue: a name, its parameters, and the way from them to a design. */
public final class Block {
  private final String name;
  private final String summary;
  private final List<Parameter<?>> own;
  private final Function<Choices, Parts> factory;

  /**
   * A fresh model that gives, for operands, the two frames that meet and the frame that results.
   */
  public interface Frames extends Supplier<Function<long[], boolean[][]>> {}

  /** What a block's parameters lead to. */
  record Parts(
      BlockBuilder builder,
      Behaviour behaviour,
      Optional<Bounds> bounds,
      Optional<Claim> claim,
      Optional<Frames> frames,
      String notes) {
    /** A block that makes no error. */
    Parts(BlockBuilder builder, Behaviour behaviour) {
      this(builder, behaviour, Optional.empty(), Optional.empty(), Optional.empty(), "");
    }

    Parts(BlockBuilder builder, Behaviour behaviour, Bounds bounds) {
      this(builder, behaviour, Optional.of(bounds), Optional.empty(), Optional.empty(), "");
    }

    /** Adds Markdown for the datasheet. */
    Parts noting(String text) {
      return new Parts(builder, behaviour, bounds, claim, frames, text);
    }

    Parts claiming(Optional<Claim> provable) {
      return new Parts(builder, behaviour, bounds, provable, frames, notes);
    }

    Parts showing(Frames inner) {
      return new Parts(builder, behaviour, bounds, claim, Optional.of(inner), notes);
    }
  }

  Block(String name, String summary, Function<Choices, Parts> factory, Parameter<?>... own) {
    this.name = name;
    this.summary = summary;
    this.own = List.of(own);
    this.factory = factory;
  }

  public String name() {
    return name;
  }

  public String summary() {
    return summary;
  }

  /** Without the name and the reset, which every block has. */
  public List<Parameter<?>> ownParameters() {
    return own;
  }

  public List<Parameter<?>> parameters() {
    return Stream.concat(
            own.stream(), Stream.of(Parameters.NAME, Parameters.RESET, Parameters.RESET_ACTIVE))
        .toList();
  }

  /** The parameter with this name, which the block must have. */
  public Parameter<?> parameter(String wanted) {
    return parameters().stream()
        .filter(parameter -> parameter.name().equals(wanted))
        .findFirst()
        .orElseThrow(
            () -> {
              boolean elsewhere =
                  Catalog.parameters().stream()
                      .anyMatch(parameter -> parameter.name().equals(wanted));
              return new SpecException(
                  elsewhere
                      ? "--%s does not apply to %s, which takes %s"
                          .formatted(
                              wanted,
                              name,
                              own.stream().map(Parameter::option).collect(joining(" ")))
                      : Spelling.unknown(
                          "parameter",
                          wanted,
                          parameters().stream().map(Parameter::name).toList()));
            });
  }

  /** What each parameter is when it is not given; one that must be given has no entry. */
  public Map<String, String> defaults() {
    Settings needed = Settings.NONE;
    if (own.contains(Parameters.EXPR)) {
      needed = needed.with(Parameters.EXPR, "x");
    } else if (own.contains(Parameters.WEIGHTS)) {
      needed = needed.with(Parameters.WEIGHTS, new double[1][1]);
    }
    Map<String, String> values = new LinkedHashMap<>(design(needed).settings().values());
    values.keySet().removeAll(needed.values().keySet());
    return values;
  }

  /** As {@link #design}, but sizes that are not given are small enough to prove things about. */
  public Design small(Settings settings) {
    Settings filled = settings;
    int width =
        Math.max(
            3, own.contains(Parameters.BITS) ? settings.get(Parameters.BITS).orElse(1) + 2 : 0);
    for (Map.Entry<Parameter<Integer>, Integer> size :
        List.of(
            Map.entry(Parameters.WIDTH, width),
            Map.entry(Parameters.LENGTH, 4),
            Map.entry(Parameters.BITS, 1),
            Map.entry(Parameters.ROWS, 2),
            Map.entry(Parameters.COLS, 2))) {
      if (own.contains(size.getKey()) && settings.get(size.getKey()).isEmpty()) {
        filled = filled.with(size.getKey(), size.getValue());
      }
    }
    return design(filled);
  }

  /** Checks the settings and fills in the defaults. */
  public Design design(Settings settings) {
    settings.values().keySet().forEach(this::parameter);
    if (AutoSeed.isAskedFor(settings)) {
      Design draft = design(settings.with(Parameters.SEED, 1L));
      return design(settings.with(Parameters.SEED, AutoSeed.of(draft)));
    }
    Choices choices = new Choices(settings);
    Parts parts = factory.apply(choices);
    Reset reset = choices.reset();
    String usual =
        Stream.concat(Stream.of(name), choices.tags.stream())
            .filter(tag -> !tag.isEmpty())
            .collect(joining("_"));
    String top = choices.get(Parameters.NAME, usual.replace('-', '_'));
    return new Design(this, settings, choices.resolved, top, reset, parts);
  }
}
