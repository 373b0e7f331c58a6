package org.dithergen.catalog;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.text.Spelling;

/** A design as a command line has it: its arguments, and those of them that change nothing. */
public final class Invocation {
  private final Design design;
  private final Settings given;
  private final Map<String, String> idle;

  private final Map<String, Optional<String>> replaced;

  Invocation(Design design, Settings given, Map<String, String> idle) {
    this(design, given, idle, Map.of());
  }

  private Invocation(
      Design design,
      Settings given,
      Map<String, String> idle,
      Map<String, Optional<String>> replaced) {
    this.replaced = replaced;
    this.design = design;
    this.given = given;
    this.idle = idle;
  }

  /** The same with other text, or none, for some parameters. */
  Invocation replacing(Map<String, Optional<String>> values) {
    return new Invocation(design, given, idle, values);
  }

  /** The same without the parameters of these names. */
  public Invocation without(Collection<String> names) {
    return replacing(
        names.stream()
            .distinct()
            .collect(Collectors.toMap(name -> name, name -> Optional.empty())));
  }

  /** The block and its parameters as shell words, without the minor ones that were left alone. */
  public String arguments() {
    return arguments(path -> path);
  }

  /** The same with each table's file by its name alone, which is the same from any folder. */
  public String portableArguments() {
    return arguments(path -> String.valueOf(Path.of(path).getFileName()));
  }

  private String arguments(UnaryOperator<String> spelling) {
    StringBuilder words = new StringBuilder(design.block().name());
    for (Parameter<?> parameter : design.block().parameters()) {
      String key = parameter.name();
      String value =
          replaced.containsKey(key)
              ? replaced.get(key).orElse(null)
              : Optional.ofNullable(design.settings().files().get(key))
                  .map(spelling)
                  .orElse(design.settings().values().get(key));
      if (value == null || !(given.values().containsKey(key) || isTagged(parameter))) {
        continue;
      }
      if (parameter.kind() != Parameter.Kind.FLAG) {
        words
            .append(' ')
            .append(parameter.option())
            .append(value.startsWith("-") ? '=' : ' ')
            .append(Spelling.shellWord(value.replaceAll("\\s", " ")));
      } else if (Boolean.parseBoolean(value)) {
        words.append(' ').append(parameter.option());
      }
    }
    return words.toString();
  }

  private <T> boolean isTagged(Parameter<T> parameter) {
    return !parameter.kind().isFile()
        && !design.settings().get(parameter).map(parameter.tag()).orElse("").isEmpty();
  }

  /** A note on each of the parameters with these names that changes nothing in this design. */
  public List<String> notesOnIdle(Set<String> names) {
    return design.block().parameters().stream()
        .filter(parameter -> names.contains(parameter.name()))
        .flatMap(
            parameter ->
                whyIdle(parameter)
                    .map(
                        reason ->
                            "note: "
                                + parameter.option()
                                + " changes nothing here, since "
                                + reason)
                    .stream())
        .toList();
  }

  private Optional<String> whyIdle(Parameter<?> parameter) {
    boolean ofGenerators =
        List.of(Parameters.SEED, Parameters.LFSR_BITS, Parameters.RESEED).contains(parameter);
    if ((ofGenerators || parameter.equals(Parameters.ENTROPY))
        && design.blueprint().draws().isEmpty()) {
      return Optional.of("no random bits are drawn");
    }
    return ofGenerators && design.hasEntropyPort()
        ? Optional.of("the random bits come from the entropy port")
        : Optional.ofNullable(idle.get(parameter.name()));
  }
}
