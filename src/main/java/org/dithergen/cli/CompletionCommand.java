package org.dithergen.cli;

import picocli.CommandLine.Command;

@Command(
    description = "Print a completion script for bash and zsh.",
    footer = {"", "Example: source <(dithergen completion)"})
final class CompletionCommand extends Action {
  @Override
  public Integer call() {
    out().print(picocli.AutoComplete.bash("dithergen", Commands.commandLine("")));
    return Main.FINE;
  }
}
