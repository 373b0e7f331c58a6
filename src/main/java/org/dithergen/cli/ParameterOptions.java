package org.dithergen.cli;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Parameter;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Blocks' parameters as options of a command. */
final class ParameterOptions {
  private ParameterOptions() {}

  /**
   * Adds each, unless the command has an option of that name already, which then is its own.
   *
   * @param help the words for a parameter; with none, it is taken but not shown
   */
  static void add(
      CommandLine line,
      String heading,
      Collection<Parameter<?>> parameters,
      Function<Parameter<?>, Optional<String>> help) {
    CommandLine.Model.ArgGroupSpec.Builder group =
        CommandLine.Model.ArgGroupSpec.builder().heading("%n" + heading + ":%n").validate(false);
    for (Parameter<?> parameter : parameters) {
      if (line.getCommandSpec().findOption(parameter.option()) == null) {
        Optional<String> words = help.apply(parameter);
        group.addArg(
            option(parameter, words.orElse("")).toBuilder().hidden(words.isEmpty()).build());
      }
    }
    line.getCommandSpec().addArgGroup(group.build());
  }

  static OptionSpec option(Parameter<?> parameter, String help) {
    return OptionSpec.builder(
            Stream.of(parameter.option(), "--" + parameter.name())
                .distinct()
                .toArray(String[]::new))
        .type(parameter.kind() == Parameter.Kind.FLAG ? boolean.class : String.class)
        .paramLabel(parameter.label())
        .description(help)
        .build();
  }

  /**
   * The text of each parameter that was given, by its name.
   *
   * @param lent whether an option of the command's own stands for the parameter this time
   */
  static Map<String, String> given(
      CommandSpec command, Collection<Parameter<?>> parameters, Predicate<Parameter<?>> lent) {
    Map<String, String> given = new LinkedHashMap<>();
    for (Parameter<?> parameter : parameters) {
      OptionSpec option = command.commandLine().getParseResult().matchedOption(parameter.option());
      if (option != null && (option.group() != null || lent.test(parameter))) {
        Object value = option.getValue();
        given.put(parameter.name(), String.valueOf(value));
      }
    }
    return given;
  }
}
