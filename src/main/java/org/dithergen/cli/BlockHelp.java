package org.dithergen.cli;

import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Parameter;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** What list and --help say of the blocks. */
final class BlockHelp {
  private BlockHelp() {}

  /** Every block by its use, with what it does. */
  static String all() {
    int width =
        Catalog.blocks().stream().mapToInt(block -> block.name().length()).max().orElseThrow();
    StringBuilder text = new StringBuilder();
    for (Catalog.Use use : Catalog.uses()) {
      text.append("# ").append(use.title()).append('\n');
      use.blocks()
          .forEach(
              block ->
                  text.append(StringUtils.rightPad(block.name(), width + 2))
                      .append(block.definition().summary())
                      .append('\n'));
      text.append('\n');
    }
    return text.toString();
  }

  /** Their names alone. */
  static String names() {
    return Catalog.uses().stream()
        .map(
            use ->
                "  "
                    + use.title()
                    + ":\n      "
                    + use.blocks().stream().map(Block::name).collect(Collectors.joining(", "))
                    + "\n")
        .collect(Collectors.joining());
  }

  /** One block, and those of its parameters that are wanted. */
  static String of(Block block, Predicate<Parameter<?>> wanted) {
    CommandSpec own = CommandSpec.create();
    own.usageMessage().sortOptions(false);
    block
        .help()
        .forEach(
            (parameter, help) -> {
              if (wanted.test(parameter)) {
                own.addOption(ParameterOptions.option(parameter, help));
              }
            });
    return block.name()
        + ": "
        + block.definition().summary()
        + "\n"
        + Commands.laidOut(new CommandLine(own)).getHelp().optionList();
  }
}
