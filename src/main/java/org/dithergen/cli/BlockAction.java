package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Family;
import org.dithergen.catalog.Size;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.PackageSpec;
import org.dithergen.project.Case;
import org.dithergen.project.Project;
import org.dithergen.project.TableParameters;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** A command that takes a block and its parameters, whose options come from the catalogue. */
abstract class BlockAction extends Action {
  @CommandLine.Parameters(
      arity = "0..1",
      paramLabel = "BLOCK",
      completionCandidates = BlockNames.class,
      description = "The kind of hardware. Its parameters may follow.")
  private @Nullable String block;

  /** For shell completion. */
  static final class BlockNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Catalog.blocks().stream().map(Block::name).iterator();
    }
  }

  @Override
  final CommandLine commandLine() {
    CommandLine line = super.commandLine();
    List<OptionSpec> own = List.copyOf(line.getCommandSpec().options());
    ParameterOptions.add(
        line, "Parameters", Catalog.parameters(), parameter -> Optional.of(parameter.help()));
    line.getHelpSectionMap()
        .put(
            UsageMessageSpec.SECTION_KEY_OPTION_LIST,
            help -> help.optionListExcludingGroups(own) + "\n" + blockHelp(own));
    return line;
  }

  /** Of the named block, but for what the command's own options explain. */
  private String blockHelp(List<OptionSpec> own) {
    Predicate<Parameter<?>> isNew =
        parameter ->
            own.stream().noneMatch(option -> option.longestName().equals(parameter.option()))
                || lends(parameter);
    return Optional.ofNullable(block)
        .flatMap(Catalog::find)
        .map(named -> BlockHelp.of(named, isNew))
        .orElseGet(
            () -> "Blocks. Name one before --help, to see its parameters.\n" + BlockHelp.names());
  }

  final Block block() {
    if (block == null) {
      throw new SpecException("name a block, such as multiplier; 'dithergen list' shows them all");
    }
    if (Catalog.find(block).isEmpty() && block.matches("(?i).*\\.ya?ml|.*/.*")) {
      throw new SpecException(
          Spelling.quoted(block)
              + " is no block; put "
              + (block.matches("(?i).*\\.ya?ml")
                  ? "--project before a project's file"
                  : "--rtl before a generated folder"));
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

  final boolean isGiven(Parameter<?> parameter) {
    return given().containsKey(parameter.name());
  }

  /** Whether an option of the command's own was given, and stands for a parameter. */
  final boolean isLent(String option) {
    return given().keySet().stream().anyMatch(name -> option.equals("--" + name));
  }

  /** The files that parameters name. */
  final Path[] tableFiles() {
    return given().entrySet().stream()
        .filter(given -> block != null && block().parameter(given.getKey()).kind().isFile())
        .map(given -> Path.of(given.getValue()))
        .toArray(Path[]::new);
  }

  /**
   * Refuses a parameter that the block lacks, or a value that no design can have. It reads no file.
   */
  final void checkParameters() {
    given()
        .forEach(
            (name, text) -> {
              Parameter<?> parameter = block().parameter(name);
              if (!parameter.kind().isFile() && Size.of(name).isEmpty()) {
                Settings.NONE.with(name, text).check(parameter);
              }
            });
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

  /** One design, for a command that takes no family. */
  final Design design() {
    return design(UnaryOperator.identity());
  }

  /** The same, given what adds to the user's settings. */
  final Design design(UnaryOperator<Settings> more) {
    Settings settings = settings();
    if (Family.isAskedFor(settings)) {
      throw new SpecException(
          "this command takes one design, and a list makes a family; give each size one value");
    }
    return noted(PackageSpec.of(block().design(more.apply(settings)))).design();
  }

  /** A design or a family, given what makes a design. */
  final PackageSpec packageSpec(BiFunction<Block, Settings, Design> maker) {
    return noted(PackageSpec.of(block(), settings(), own -> maker.apply(block(), own)));
  }

  /** Says which of the user's parameters change nothing. */
  private PackageSpec noted(PackageSpec spec) {
    spec.notes(given().keySet()).forEach(this::note);
    return spec;
  }

  /** A project's file, beside which no block or parameter may be given. */
  final Project project(Path file) {
    if (block != null || !given().isEmpty()) {
      throw new SpecException(
          "--project takes the blocks and their parameters from its file; drop them here");
    }
    return Project.read(file, this::note);
  }

  /** A folder's design, or those members of its family that the sizes pick. */
  final List<UnderTest> stored(Path folder) {
    String drop =
        "--rtl takes the block and its parameters from the folder's manifest; drop them here";
    if (block != null || given().keySet().stream().anyMatch(name -> Size.of(name).isEmpty())) {
      throw new SpecException(drop);
    }
    List<UnderTest> all = GeneratedFolder.open(folder, this::note);
    if (given().isEmpty()) {
      return all;
    }
    Settings wanted = new Settings(given(), Map.of());
    List<UnderTest> picked =
        all.stream()
            .filter(dut -> dut.member().orElseThrow(() -> new SpecException(drop)).matches(wanted))
            .toList();
    if (picked.isEmpty()) {
      throw new SpecException(
          "the family in "
              + folder
              + " has no member of these sizes; "
              + all.get(0).rtl().name()
              + ".md there lists them");
    }
    return picked;
  }

  /** A folder's design, or the one member that the sizes pick. */
  final UnderTest one(Path folder) {
    List<UnderTest> picked = stored(folder);
    if (picked.size() > 1) {
      throw new SpecException(
          folder
              + " holds a family; pick one member, as with "
              + picked.get(0).member().orElseThrow().options());
    }
    return picked.get(0);
  }

  /** The designs of a project, of a folder, or else of the block and its parameters. */
  final List<Subject> subjects(SourceOptions source, BiFunction<Block, Settings, Design> maker)
      throws IOException {
    Optional<Path> folder = source.rtl.folder();
    if (source.project != null) {
      if (folder.isPresent()) {
        throw new SpecException("--project and --rtl each name what to check; drop one of them");
      }
      return project(source.project).cases(this::note).stream()
          .map(
              item ->
                  new Subject(
                      item.origin().open(DesignUnderTest::of),
                      item.origin().arguments(),
                      Optional.of(item),
                      true))
          .toList();
    }
    if (folder.isPresent()) {
      return stored(folder.get()).stream()
          .map(
              dut ->
                  new Subject(
                      dut,
                      new Case.OfFolder("", folder.get(), dut).arguments(),
                      Optional.empty(),
                      true))
          .toList();
    }
    return packageSpec(maker).underTest().stream()
        .map(
            dut ->
                new Subject(
                    dut,
                    ((DesignUnderTest) dut).design().invocation().arguments(),
                    Optional.empty(),
                    false))
        .toList();
  }

  /** The same with each design once, however many ways a project has to verify it. */
  final List<Subject> distinctSubjects(
      SourceOptions source, BiFunction<Block, Settings, Design> maker) throws IOException {
    Set<String> seen = new HashSet<>();
    return subjects(source, maker).stream()
        .filter(subject -> seen.add(subject.dut().title()))
        .toList();
  }
}
