package org.dithergen.project;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.InputException;
import org.dithergen.pack.Extra;
import org.dithergen.pack.FolderUpdate;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.IpPackage;
import org.dithergen.pack.PackageSpec;
import org.dithergen.pack.ProjectFolder;
import org.dithergen.text.Spelling;
import org.dithergen.verify.UnderTest;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A project file: the designs of one chip. Every mistake names its line, before anything is done.
 */
public final class Project {
  private static final String WITH = "with";

  /** What may stand at the top, for all entries that are generated. */
  private static final List<String> SHARED = List.of(WITH, "reset", "reset-active", "interface");

  /** What a file list can hold, which no tool takes for an option or a comment. */
  private static final Pattern PLAIN_PATH = Pattern.compile("(?!-|\\+|/)(?!.*//)[\\w.+/-]+");

  private final YamlFile yaml;
  private final Path home;
  private final Entries reader;
  private final Clashes clashes;
  private final Map<ProjectEntry, List<String>> sources = new LinkedHashMap<>();
  private String name;
  private String output = "ip";

  private Project(YamlFile yaml, Path home) {
    this.yaml = yaml;
    this.home = home;
    reader = new Entries(yaml, home, true);
    clashes = new Clashes(yaml.file);
    name =
        String.valueOf(yaml.file.getFileName())
            .replaceFirst("(?<=.)\\.\\w+$", "")
            .replaceAll("\\W", "_");
  }

  public static Project read(Path file, Consumer<String> notes) {
    YamlFile yaml = new YamlFile(file, "project");
    Map<String, NodeTuple> top =
        yaml.top(
            Stream.of(List.of("name", "output"), SHARED, Entries.RUN_KEYS)
                .flatMap(List::stream)
                .toList());
    Project project = new Project(yaml, file.resolveSibling(""));
    Optional.ofNullable(top.remove("name"))
        .map(NodeTuple::getValueNode)
        .ifPresent(project::readName);
    Optional.ofNullable(top.remove("output"))
        .map(NodeTuple::getValueNode)
        .ifPresent(node -> project.output = project.plainPath(node, yaml.scalar(node)));
    yaml.items(requireNonNull(top.remove("blocks")).getValueNode())
        .forEach(entry -> project.add(entry, top));
    project.reader.notes.forEach(notes);
    return project;
  }

  /**
   * The packages that a FuseSoC core asks for. FuseSoC writes the file, whose parameters are one
   * entry of a project.
   */
  public static List<PackageSpec> readForFuseSoc(Path file, Consumer<String> notes) {
    YamlFile yaml = new YamlFile(file, "generator's input");
    Node root = yaml.compose();
    String mend = "FuseSoC writes this file, and runs the command itself";
    Map<String, NodeTuple> top = yaml.mapping(root, mend);
    Node home = yaml.required(top, "files_root", root, mend);
    Project project = new Project(yaml, yaml.at(home, () -> Path.of(yaml.scalar(home))));
    Node entry = yaml.required(top, "parameters", root, mend);
    yaml.required(
        project.reader.keys(entry, Map.of()),
        "block",
        entry,
        "add 'block: NAME' to the generator's parameters");
    project.add(entry, Map.of());
    project.reader.notes.forEach(notes);
    return project.sources.keySet().stream().flatMap(each -> each.spec().stream()).toList();
  }

  private void readName(Node node) {
    name = yaml.scalar(node);
    if (!name.matches("\\w{1,100}")) {
      throw yaml.error(
          node, "a project's name is letters, digits and _, not " + Spelling.quoted(name));
    }
  }

  private String plainPath(Node node, String path) {
    if (!PLAIN_PATH.matcher(path).matches()) {
      throw yaml.error(
          node,
          Spelling.quoted(path)
              + " cannot stand in a file list; give a path from this file's folder, of letters, digits and _ . + - /");
    }
    return Path.of(path).normalize().toString();
  }

  private void add(Node entry, Map<String, NodeTuple> top) {
    Map<String, NodeTuple> shared = new LinkedHashMap<>(top);
    if (reader.keys(entry, Map.of()).containsKey("rtl")) {
      shared.keySet().removeAll(SHARED);
    }
    Map<String, NodeTuple> keys = reader.keys(entry, shared);
    Optional<Node> with =
        Optional.ofNullable(keys.containsKey("rtl") ? null : keys.remove(WITH))
            .map(NodeTuple::getValueNode);
    Map<String, List<Case>> designs = new LinkedHashMap<>();
    for (Case item : reader.read(entry, keys)) {
      String key =
          item.origin() instanceof Case.OfFolder folder ? folder.path() : item.origin().key();
      designs.computeIfAbsent(key, first -> new ArrayList<>()).add(item);
    }
    for (List<Case> cases : designs.values()) {
      ProjectEntry made =
          cases.get(0).origin() instanceof Case.OfBlock block
              ? generated(entry, block, with, cases)
              : new ProjectEntry(
                  YamlFile.line(entry),
                  Optional.empty(),
                  plainPath(entry, ((Case.OfFolder) cases.get(0).origin()).path()),
                  cases);
      List<String> files = yaml.at(entry, made::sources);
      clashes.add(made, files);
      sources.put(made, files);
    }
  }

  private ProjectEntry generated(
      Node entry, Case.OfBlock chosen, Optional<Node> with, List<Case> cases) {
    Block block = chosen.block();
    // A table goes by the name of its file, so that the folder is the same wherever it is made.
    Map<String, String> tables = new LinkedHashMap<>(chosen.settings().files());
    tables.replaceAll((key, path) -> String.valueOf(Path.of(path).getFileName()));
    Settings settings = new Settings(chosen.settings().values(), tables);
    if (block.parameters().contains(Parameters.SEED)) {
      settings = settings.orElse(Settings.NONE.with(Parameters.SEED.name(), "auto"));
    }
    PackageSpec plain = PackageSpec.of(block, settings, block::design);
    PackageSpec spec =
        with.map(node -> yaml.at(node, () -> plain.with(extras(node)))).orElse(plain);
    int line = YamlFile.line(entry);
    yaml.at(entry, () -> spec.notes(chosen.settings().values().keySet()))
        .forEach(
            note ->
                reader.notes.add(
                    note.replaceFirst(
                        ": ",
                        Matcher.quoteReplacement(": " + yaml.file + ", line " + line + ": "))));
    return new ProjectEntry(
        line, Optional.of(spec), Path.of(output, spec.name()).toString(), cases);
  }

  /** An empty list takes back what the top asks for. */
  private List<Extra> extras(Node node) {
    return node instanceof SequenceNode list && list.getValue().isEmpty()
        ? List.of()
        : yaml.items(node).stream()
            .flatMap(item -> Stream.of(yaml.scalar(item).split(" *, *")))
            .map(text -> Spelling.parse(Extra.class, "extra", text))
            .toList();
  }

  public Path output() {
    return home.resolve(output);
  }

  public int designs() {
    return sources.size();
  }

  /** What it takes to bring the output folder up to date. */
  public FolderUpdate update() throws IOException {
    List<ProjectFolder.Part> parts = new ArrayList<>();
    sources.forEach(
        (entry, files) ->
            parts.add(
                new ProjectFolder.Part(
                    entry.name(),
                    entry.spec().map(IpPackage::files),
                    files.stream()
                        .map(file -> Path.of(entry.path(), "rtl", file).toString())
                        .toList())));
    return ProjectFolder.update(output(), name, parts);
  }

  /**
   * Each design and each member, with the Verilog that its folder has now. One that has no folder
   * yet is taken as it would be generated.
   */
  public List<Case> cases(Consumer<String> notes) throws IOException {
    List<Case> all = new ArrayList<>();
    for (ProjectEntry entry : sources.keySet()) {
      if (entry.spec().isEmpty()) {
        all.addAll(entry.cases());
        continue;
      }
      Path folder = home.resolve(entry.path());
      for (UnderTest dut : open(entry.spec().get(), entry.line(), folder, notes)) {
        entry
            .cases()
            .forEach(
                way ->
                    all.add(
                        new Case(
                            new Case.OfFolder(entry.path(), folder, dut),
                            way.simulator(),
                            way.seed(),
                            way.count())));
      }
    }
    return all;
  }

  private List<UnderTest> open(PackageSpec spec, int line, Path folder, Consumer<String> notes)
      throws IOException {
    if (!GeneratedFolder.exists(folder)) {
      notes.accept("note: " + folder + " is not generated yet; checking what it would hold");
      return spec.underTest();
    }
    List<String> edits = new ArrayList<>();
    List<UnderTest> opened = GeneratedFolder.open(folder, edits::add);
    if (!spec.isHeldBy(opened)) {
      throw new InputException(
          "%s, line %s: %s holds another design than this entry; run dithergen generate --project %s"
              .formatted(yaml.file, line, folder, Spelling.shellWord(yaml.file.toString())));
    }
    edits.forEach(notes);
    return opened;
  }
}
