package org.dithergen.cli;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.text.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    description = "List the blocks, or one block's parameters.",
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
    Table table = new Table();
    if (name == null) {
      Catalog.blocks()
          .forEach(
              block ->
                  table.row(
                      block.name(),
                      block.definition().summary(),
                      block.definition().parameters().stream()
                          .map(Parameter::option)
                          .collect(joining(" "))));
    } else {
      Block block = Catalog.block(name);
      out().println(block.name() + ": " + block.definition().summary());
      Map<String, String> defaults = block.defaults();
      table.row("parameter", "default", "");
      block
          .parameters()
          .forEach(
              each ->
                  table.row(
                      each.option() + " " + each.label(),
                      defaults.getOrDefault(each.name(), "-"),
                      each.help()));
    }
    out().print(table);
    return Main.FINE;
  }
}
