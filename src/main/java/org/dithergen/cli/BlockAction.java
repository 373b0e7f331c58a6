package org.dithergen.cli;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Supplier;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.project.TableParameters;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A command that takes a block and its parameters, whose options come from the catalogue. */
abstract class BlockAction extends Action {
  @CommandLine.Parameters(
      arity = "0..1",
      paramLabel = "BLOCK",
      completionCandidates = BlockNames.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private @Nullable String block;

  private boolean noted;

  /** For help and shell completion. */
  static final class BlockNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Catalog.blocks().stream().map(Block::name).iterator();
    }
  }

  @Override
  final CommandLine commandLine() {
    CommandLine line = super.commandLine();
    ParameterOptions.add(
        line,
        "Parameters ('dithergen list BLOCK' shows which apply, and their defaults)",
        Catalog.parameters());
    return line;
  }

  final Block block() {
    if (block == null) {
      throw new SpecException("name a block, such as multiplier; 'dithergen list' shows them all");
    }
    return Catalog.block(block);
  }

  /** Whether an option of the command's own stands for the block's parameter of that name. */
  boolean lends(Parameter<?> parameter) {
    return false;
  }

  private Map<String, String> given() {
    return ParameterOptions.given(spec(), Catalog.parameters(), this::lends);
  }

  final Settings settings() {
    Map<String, String> given = given();
    Settings settings = Settings.NONE;
    for (Parameter<?> parameter : Catalog.parameters()) {
      String value = given.get(parameter.name());
      if (value != null) {
        settings =
            TableParameters.with(
                settings, block().parameter(parameter.name()), value, Path.of(""), this::note);
      }
    }
    return settings;
  }

  final Design design() {
    return withNotes(block().design(settings()));
  }

  /** Says, once, which of the user's parameters change nothing in the design. */
  private Design withNotes(Design design) {
    if (!noted) {
      noted = true;
      design.invocation().notesOnIdle(given().keySet()).forEach(this::note);
    }
    return design;
  }

  /** The folder's files if one is named, and otherwise the design. */
  final UnderTest underTest(RtlOption rtl, Supplier<Design> design) {
    if (rtl.folder().isEmpty()) {
      return DesignUnderTest.of(withNotes(design.get()));
    }
    if (block != null || !given().isEmpty()) {
      throw new SpecException(
          "--rtl takes the block and its parameters from the folder's manifest; drop them here");
    }
    return GeneratedFolder.open(rtl.folder().get(), this::note);
  }
}
