package org.dithergen.catalog;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * One entry of the catalogue: checks a user's settings against a definition, and makes a design.
 */
public final class Block {
  private final Definition definition;

  public Block(Definition definition) {
    this.definition = definition;
  }

  public Definition definition() {
    return definition;
  }

  public String name() {
    return definition.name();
  }

  /** Its own, and then those that every block has. */
  public List<Parameter<?>> parameters() {
    return Stream.concat(definition.parameters().stream(), Parameters.COMMON.stream()).toList();
  }

  /** The parameter with this name, which the block must have. */
  public Parameter<?> parameter(String wanted) {
    return parameters().stream()
        .filter(parameter -> parameter.name().equals(wanted))
        .findFirst()
        .orElseThrow(
            () -> {
              if (wanted.equals("weights") && definition.loadsWeights()) {
                return new SpecException(
                    name()
                        + " loads its weights at run time; give its sizes here, and --weights to run");
              }
              boolean elsewhere =
                  Catalog.parameters().stream()
                      .anyMatch(parameter -> parameter.name().equals(wanted));
              return new SpecException(
                  elsewhere
                      ? "--%s does not apply to %s, which takes %s"
                          .formatted(
                              wanted,
                              name(),
                              definition.parameters().stream()
                                  .map(Parameter::option)
                                  .collect(joining(" ")))
                      : Spelling.unknown(
                          "parameter",
                          wanted,
                          parameters().stream().map(Parameter::name).toList()));
            });
  }

  /** What each parameter is when it is not given; one that must be given has no entry. */
  public Map<String, String> defaults() {
    Settings needed = definition.standIns();
    Map<String, String> values = new LinkedHashMap<>(design(needed).allSettings().values());
    values.keySet().removeAll(needed.values().keySet());
    return values;
  }

  /** The help on each parameter, with its default where the words do not give one. */
  public Map<Parameter<?>, String> help() {
    Map<String, String> defaults = defaults();
    Map<Parameter<?>, String> help = new LinkedHashMap<>();
    for (Parameter<?> parameter : parameters()) {
      String words = definition.help().getOrDefault(parameter, parameter.help());
      String usual = defaults.get(parameter.name());
      boolean adds =
          usual != null && parameter.kind() == Parameter.Kind.VALUE && !words.contains("Default: ");
      help.put(parameter, adds ? words + " Default: " + usual + "." : words);
    }
    return help;
  }

  /** As {@link #design}, but sizes that are not given are small enough to prove things about. */
  public Design small(Settings settings) {
    return design(definition.proofSizes(settings));
  }

  /** Checks the settings and fills in the defaults. */
  public Design design(Settings settings) {
    settings.values().keySet().forEach(this::parameter);
    if (settings.asksForAutoSeed()) {
      Design draft = design(settings.with(Parameters.SEED, 1L));
      return design(settings.with(Parameters.SEED, AutoSeed.of(draft)));
    }
    return new Design(this, settings);
  }

  @Override
  public String toString() {
    return name();
  }
}
