package org.dithergen.project;

import java.nio.file.InvalidPathException;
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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verify.UnderTest;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * Reads a suite file. Every case is checked, and every error names its line, before anything runs.
 */
public final class Suite {
  private static final int VERSION = 1;
  private static final int MOST_CASES = 100_000;
  private static final List<String> RUN_KEYS = List.of("count", "simulator", "stimulus-seed");

  private final Path file;
  private final Set<Case> cases = new LinkedHashSet<>();

  private final Set<String> notes = new LinkedHashSet<>();

  private final Function<Path, UnderTest> opener;
  private final Map<String, Case.OfFolder> folders = new HashMap<>();

  private Suite(Path file, Function<Path, UnderTest> opener) {
    this.opener = opener;
    this.file = file;
  }

  /**
   * The cases, in the file's order and each once.
   *
   * @param opener reads a package's folder
   */
  public static List<Case> read(
      Path file, Function<Path, UnderTest> opener, Consumer<String> notes) {
    Suite suite = new Suite(file, opener);
    suite.readRoot(suite.compose());
    suite.notes.forEach(notes);
    return List.copyOf(suite.cases);
  }

  private Node compose() {
    try {
      return new Compose(LoadSettings.builder().build())
          .composeString(Text.read(file))
          .orElseThrow(
              () ->
                  new InputException(
                      file + ": it is empty; a suite starts with 'version: 1' and 'blocks:'"));
    } catch (MarkedYamlEngineException e) {
      throw error(e.getProblemMark(), "this is not valid YAML: " + e.getProblem());
    } catch (YamlEngineException e) {
      throw new InputException(file + ": this is not valid YAML: " + e.getMessage());
    } catch (StackOverflowError e) {
      throw new InputException(
          file + ": it nests far deeper than a suite does; check the brackets");
    }
  }

  private void readRoot(Node root) {
    Map<String, NodeTuple> keys = mapping(root, "a suite starts with 'version: 1' and 'blocks:'");
    Node version = required(keys, "version", root, "add 'version: 1'");
    if (!scalar(version).equals(String.valueOf(VERSION))) {
      throw error(
          version,
          "this release reads suite version "
              + VERSION
              + ", not "
              + Spelling.quoted(scalar(version))
              + "; mend it or upgrade dithergen");
    }
    Map<String, NodeTuple> shared = new LinkedHashMap<>(keys);
    shared.keySet().removeAll(List.of("version", "blocks"));
    shared.forEach(
        (key, pair) -> {
          if (!RUN_KEYS.contains(key)) {
            throw error(
                pair.getKeyNode(),
                Spelling.unknown(
                    "key",
                    key,
                    Stream.concat(Stream.of("version", "blocks"), RUN_KEYS.stream()).toList()));
          }
        });
    for (Node entry :
        items(required(keys, "blocks", root, "add 'blocks:' with a list of entries"))) {
      Map<String, NodeTuple> own = new LinkedHashMap<>(shared);
      own.putAll(mapping(entry, "an entry looks like '- block: multiplier'"));
      if (own.containsKey("rtl")) {
        readFolders(own, entry);
        continue;
      }
      Node blocks =
          required(own, "block", entry, "add 'block: NAME' or 'rtl: FOLDER' to this entry");
      own.remove("block");
      for (Node name : items(blocks)) {
        readBlock(at(name, () -> Catalog.block(scalar(name))), own, entry);
      }
    }
  }

  private void readFolders(Map<String, NodeTuple> keys, Node entry) {
    Node paths = required(keys, "rtl", entry, "");
    keys.remove("rtl");
    keys.forEach(
        (key, pair) -> {
          if (!RUN_KEYS.contains(key)) {
            throw error(
                pair.getKeyNode(),
                Spelling.quoted(key)
                    + " does not go with 'rtl', whose manifest has the design; keep only "
                    + String.join(", ", RUN_KEYS));
          }
        });
    for (Node path : items(paths)) {
      cases.addAll(
          product(
              at(path, () -> folders.computeIfAbsent(scalar(path), this::folder)), keys, entry));
    }
  }

  private Case.OfFolder folder(String text) {
    Path folder = file.resolveSibling(text);
    try {
      return new Case.OfFolder(text, folder, opener.apply(folder));
    } catch (InputException e) {
      throw new SpecException(String.valueOf(e.getMessage()));
    }
  }

  private void readBlock(Block block, Map<String, NodeTuple> axes, Node entry) {
    axes.forEach(
        (key, pair) -> {
          if (!RUN_KEYS.contains(key)) {
            at(pair.getKeyNode(), () -> block.parameter(key));
          }
        });
    for (Case item : product(new Case.OfBlock(block, Settings.NONE), axes, entry)) {
      Case.OfBlock chosen = (Case.OfBlock) item.origin();
      try {
        Design design = block.design(chosen.settings());
        if (chosen.settings().get(Parameters.NAME).isPresent()) {
          design.module();
        }
      } catch (SpecException e) {
        throw error(blame(chosen, axes, e).orElse(entry), e.getMessage());
      }
      cases.add(item);
    }
  }

  private List<Case> product(Case.Origin origin, Map<String, NodeTuple> axes, Node entry) {
    double size =
        axes.values().stream()
            .mapToDouble(pair -> items(pair.getValueNode()).size())
            .reduce(1, (a, b) -> a * b);
    if (cases.size() + size > MOST_CASES) {
      throw error(entry, "a suite may have " + MOST_CASES + " cases; shorten the lists");
    }
    List<Case> product = List.of(new Case(origin, Simulator.VERILATOR, 1, OptionalLong.empty()));
    for (Map.Entry<String, NodeTuple> axis : axes.entrySet()) {
      List<Node> values = items(axis.getValue().getValueNode());
      product =
          product.stream()
              .flatMap(
                  old ->
                      values.stream()
                          .map(value -> at(value, () -> with(old, axis.getKey(), scalar(value)))))
              .toList();
    }
    return product;
  }

  /** The value without which a bad case would not give this error. */
  private Optional<Node> blame(
      Case.OfBlock item, Map<String, NodeTuple> axes, SpecException failure) {
    for (Map.Entry<String, NodeTuple> axis : axes.entrySet()) {
      Map<String, String> others = new LinkedHashMap<>(item.settings().values());
      String value = others.remove(axis.getKey());
      try {
        item.block().design(new Settings(others, Map.of()));
      } catch (SpecException still) {
        if (Objects.equals(still.getMessage(), failure.getMessage())) {
          continue;
        }
      }
      List<Node> values = items(axis.getValue().getValueNode());
      return Optional.of(
          values.stream()
              .filter(node -> scalar(node).equals(value))
              .findFirst()
              .orElse(values.get(0)));
    }
    return Optional.empty();
  }

  private Case with(Case old, String key, String text) {
    Case.Origin origin = old.origin();
    if (!RUN_KEYS.contains(key) && origin instanceof Case.OfBlock chosen) {
      Parameter<?> parameter = chosen.block().parameter(key);
      Settings settings =
          TableParameters.with(
              chosen.settings(), parameter, text, file.resolveSibling(""), notes::add);
      settings.check(parameter);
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

  private Map<String, NodeTuple> mapping(Node node, String example) {
    if (!(node instanceof MappingNode mapping)) {
      throw error(node, "expected keys and values; " + example);
    }
    Map<String, NodeTuple> keys = new LinkedHashMap<>();
    for (NodeTuple pair : mapping.getValue()) {
      String key = scalar(pair.getKeyNode());
      if (keys.put(key.equals("N") ? "length" : key, pair) != null) {
        throw error(
            pair.getKeyNode(),
            Spelling.quoted(key) + " is given twice; merge the two into one list");
      }
    }
    return keys;
  }

  private Node required(Map<String, NodeTuple> keys, String key, Node parent, String mend) {
    NodeTuple pair = keys.get(key);
    if (pair == null) {
      Optional<NodeTuple> misspelt = Spelling.nearest(key, keys.keySet()).map(keys::get);
      throw misspelt
          .map(
              near ->
                  error(
                      near.getKeyNode(),
                      Spelling.unknown("key", scalar(near.getKeyNode()), List.of(key))))
          .orElse(error(parent, "'" + key + "' is missing; " + mend));
    }
    return pair.getValueNode();
  }

  /** A lone value counts as a list of one. */
  private List<Node> items(Node node) {
    List<Node> items = node instanceof SequenceNode list ? list.getValue() : List.of(node);
    if (items.isEmpty()) {
      throw error(node, "an empty list gives no cases; add a value");
    }
    return items;
  }

  private String scalar(Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().strip();
    }
    throw error(node, "expected a plain value; quote it if it has brackets or a colon");
  }

  private <T> T at(Node node, Supplier<T> step) {
    try {
      return step.get();
    } catch (SpecException | InvalidPathException e) {
      throw error(node, e.getMessage());
    }
  }

  private InputException error(Node node, @Nullable String problem) {
    return error(node.getStartMark(), problem);
  }

  private InputException error(Optional<Mark> mark, @Nullable String problem) {
    return new InputException(
        file
            + ", line "
            + (mark.map(Mark::getLine).orElse(0) + 1)
            + ": "
            + String.valueOf(problem).lines().findFirst().orElse(""));
  }
}
