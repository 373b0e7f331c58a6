package org.dithergen.project;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Size;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.InputException;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.PackageSpec;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * Reads the entries of a suite or a project, each of which stands for every combination of its
 * lists.
 */
final class Entries {
  /** The keys that say how a design is verified. */
  static final List<String> RUN_KEYS = List.of("count", "simulator", "stimulus-seed");

  private static final int MOST_CASES = 100_000;

  final Set<String> notes = new LinkedHashSet<>();
  private final YamlFile yaml;
  private final Path home;
  private final boolean makesFamilies;
  private final Map<String, List<Case.OfFolder>> folders = new HashMap<>();
  private int count;

  /**
   * Given where relative paths start.
   *
   * @param makesFamilies whether a list of sizes stays one value
   */
  Entries(YamlFile yaml, Path home, boolean makesFamilies) {
    this.yaml = yaml;
    this.home = home;
    this.makesFamilies = makesFamilies;
  }

  /** An entry's own keys, after those of the file's top that it does not have. */
  Map<String, NodeTuple> keys(Node entry, Map<String, NodeTuple> shared) {
    Map<String, NodeTuple> keys = new LinkedHashMap<>(shared);
    keys.putAll(yaml.mapping(entry, "an entry looks like '- block: multiplier'"));
    return keys;
  }

  /** The cases of an entry with these keys, which are all checked. */
  List<Case> read(Node entry, Map<String, NodeTuple> keys) {
    Map<String, NodeTuple> axes = new LinkedHashMap<>(keys);
    axes.keySet().removeAll(List.of(keys.containsKey("rtl") ? "rtl" : "block"));
    if (keys.containsKey("rtl")) {
      return readFolders(yaml.required(keys, "rtl", entry, ""), axes, entry);
    }
    return yaml
        .items(
            yaml.required(keys, "block", entry, "add 'block: NAME' or 'rtl: FOLDER' to this entry"))
        .stream()
        .flatMap(
            name ->
                readBlock(yaml.at(name, () -> Catalog.block(yaml.scalar(name))), axes, entry)
                    .stream())
        .toList();
  }

  private List<Case> readFolders(Node paths, Map<String, NodeTuple> axes, Node entry) {
    axes.forEach(
        (key, pair) -> {
          if (!RUN_KEYS.contains(key)) {
            throw yaml.error(
                pair.getKeyNode(),
                Spelling.quoted(key)
                    + " does not go with 'rtl', whose manifest has the design; keep only "
                    + String.join(", ", RUN_KEYS));
          }
        });
    return yaml.items(paths).stream()
        .flatMap(
            path ->
                yaml
                    .at(path, () -> folders.computeIfAbsent(yaml.scalar(path), this::folder))
                    .stream())
        .flatMap(origin -> product(origin, axes, entry).stream())
        .toList();
  }

  private List<Case.OfFolder> folder(String text) {
    Path folder = home.resolve(text);
    return reading(() -> GeneratedFolder.open(folder, notes::add)).stream()
        .map(contents -> new Case.OfFolder(text, folder, contents))
        .toList();
  }

  /** Lets what is wrong with another file be told with the line that names it. */
  private static <T> T reading(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw new SpecException(String.valueOf(e.getMessage()));
    }
  }

  private List<Case> readBlock(Block block, Map<String, NodeTuple> axes, Node entry) {
    axes.forEach(
        (key, pair) -> {
          if (!RUN_KEYS.contains(key)) {
            yaml.at(pair.getKeyNode(), () -> block.parameter(key));
          }
        });
    List<Case> cases = product(new Case.OfBlock(block, Settings.NONE), axes, entry);
    for (Case item : cases) {
      Case.OfBlock chosen = (Case.OfBlock) item.origin();
      try {
        check(block, chosen.settings());
      } catch (SpecException e) {
        throw yaml.error(blame(chosen, axes, e).orElse(entry), e.getMessage());
      }
    }
    return cases;
  }

  /** Only a name that the user chose can be refused by the module itself. */
  private static void check(Block block, Settings settings) {
    PackageSpec spec = PackageSpec.of(block, settings, block::design);
    if (settings.get(Parameters.NAME).isPresent()) {
      spec.design().module();
    }
  }

  /** A value, and the node that gave it. */
  private record Value(Node node, String text) {}

  private List<Value> values(String key, Node node) {
    List<Value> each =
        yaml.items(node).stream().map(item -> new Value(item, yaml.scalar(item))).toList();
    return makesFamilies && Size.of(key).isPresent() && node instanceof SequenceNode
        ? List.of(new Value(node, Size.list(each.stream().map(Value::text).toList())))
        : each;
  }

  private List<Case> product(Case.Origin origin, Map<String, NodeTuple> axes, Node entry) {
    Map<String, List<Value>> lists = new LinkedHashMap<>();
    axes.forEach((key, pair) -> lists.put(key, values(key, pair.getValueNode())));
    double size = lists.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
    if (count + size > MOST_CASES) {
      throw yaml.error(entry, "a file may have " + MOST_CASES + " cases; shorten the lists");
    }
    count += (int) size;
    List<Case> product = List.of(new Case(origin, Simulator.VERILATOR, 1, OptionalLong.empty()));
    for (Map.Entry<String, List<Value>> axis : lists.entrySet()) {
      product =
          product.stream()
              .flatMap(
                  old ->
                      axis.getValue().stream()
                          .map(
                              value ->
                                  yaml.at(value.node, () -> with(old, axis.getKey(), value.text))))
              .toList();
    }
    return product;
  }

  /** The value without which a bad case would not give this error. */
  private Optional<Node> blame(
      Case.OfBlock item, Map<String, NodeTuple> axes, SpecException failure) {
    for (Map.Entry<String, NodeTuple> axis : axes.entrySet()) {
      Map<String, String> others = new LinkedHashMap<>(item.settings().values());
      String text = others.remove(axis.getKey());
      try {
        check(item.block(), new Settings(others, Map.of()));
      } catch (SpecException still) {
        if (Objects.equals(still.getMessage(), failure.getMessage())) {
          continue;
        }
      }
      List<Value> values = values(axis.getKey(), axis.getValue().getValueNode());
      return Optional.of(
          values.stream()
              .filter(value -> value.text.equals(text))
              .findFirst()
              .orElse(values.get(0))
              .node);
    }
    return Optional.empty();
  }

  private Case with(Case old, String key, String text) {
    Case.Origin origin = old.origin();
    if (!RUN_KEYS.contains(key) && origin instanceof Case.OfBlock chosen) {
      Parameter<?> parameter = chosen.block().parameter(key);
      Settings settings =
          reading(() -> TableParameters.with(chosen.settings(), parameter, text, home, notes::add));
      Size.of(key)
          .filter(unused -> makesFamilies)
          .ifPresentOrElse(size -> size.in(settings), () -> settings.check(parameter));
      origin = new Case.OfBlock(chosen.block(), settings);
    }
    if (key.equals("count") && !text.matches("0*[1-9]\\d{0,17}")) {
      throw new SpecException(
          "count must be a whole number of at least 1, not " + Spelling.quoted(text));
    }
    return new Case(
        origin,
        key.equals("simulator") ? Spelling.parse(Simulator.class, key, text) : old.simulator(),
        key.equals("stimulus-seed") ? Parameters.SEED.parser().apply(text) : old.seed(),
        key.equals("count") ? OptionalLong.of(Long.parseLong(text)) : old.count());
  }
}
