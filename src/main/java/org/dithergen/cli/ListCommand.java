package org.dithergen.cli;

import org.dithergen.catalog.Catalog;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    description = "List the blocks by use, or one block's parameters.",
    footer = {"", "Example: dithergen list rounder"})
final class ListCommand extends Action {
  @CommandLine.Parameters(
      arity = "0..1",
      paramLabel = "BLOCK",
      completionCandidates = BlockAction.BlockNames.class,
      description = "The block to describe.")
  private @Nullable String name;

  @Override
  public Integer call() {
    out()
        .print(
            name == null
                ? BlockHelp.all() + "# 'dithergen list BLOCK' shows a block's parameters.\n"
                : BlockHelp.of(Catalog.block(name), parameter -> true));
    return Main.FINE;
  }
}
