package org.dithergen.cli;

import java.util.Collection;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Parameter;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Blocks' parameters as options of a command. */
final class ParameterOptions {
  private ParameterOptions() {}

  /** Adds each, unless the command has an option of that name already. */
  static void add(CommandLine line, String heading, Collection<Parameter<?>> parameters) {
    CommandLine.Model.ArgGroupSpec.Builder group =
        CommandLine.Model.ArgGroupSpec.builder().heading("%n" + heading + ":%n").validate(false);
    for (Parameter<?> parameter : parameters) {
      if (line.getCommandSpec().findOption(parameter.option()) == null) {
        group.addArg(
            OptionSpec.builder(
                    Stream.of(parameter.option(), "--" + parameter.name())
                        .distinct()
                        .toArray(String[]::new))
                .type(parameter.kind() == Parameter.Kind.FLAG ? boolean.class : String.class)
                .paramLabel(parameter.label())
                .description(parameter.help())
                .build());
      }
    }
    line.getCommandSpec().addArgGroup(group.build());
  }
}
