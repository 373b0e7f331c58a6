package org.dithergen.project;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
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

/** A YAML file, of which every error names its line. */
final class YamlFile {
  private static final int VERSION = 1;

  final Path file;
  private final String kind;

  /** The kind is what messages call it, such as "suite". */
  YamlFile(Path file, String kind) {
    this.file = file;
    this.kind = kind;
  }

  private String start() {
    return "a " + kind + " starts with 'version: 1' and 'blocks:'";
  }

  Node compose() {
    try {
      return new Compose(LoadSettings.builder().build())
          .composeString(Text.read(file))
          .orElseThrow(() -> new InputException(file + ": it is empty; " + start()));
    } catch (MarkedYamlEngineException e) {
      throw error(e.getProblemMark(), "this is not valid YAML: " + e.getProblem());
    } catch (YamlEngineException e) {
      throw new InputException(file + ": this is not valid YAML: " + e.getMessage());
    } catch (StackOverflowError e) {
      throw new InputException(
          file + ": it nests far deeper than a " + kind + " does; check the brackets");
    }
  }

  /**
   * The keys at the top, apart from the version. Each must be known, and 'blocks' must be there.
   */
  Map<String, NodeTuple> top(List<String> known) {
    Node root = compose();
    Map<String, NodeTuple> keys = mapping(root, start());
    Node version = required(keys, "version", root, "add 'version: 1'");
    if (!scalar(version).equals(String.valueOf(VERSION))) {
      throw error(
          version,
          "this release reads %s version %s, not %s; mend it or upgrade dithergen"
              .formatted(kind, VERSION, Spelling.quoted(scalar(version))));
    }
    List<String> all = Stream.concat(Stream.of("version", "blocks"), known.stream()).toList();
    keys.forEach(
        (key, pair) -> {
          if (!all.contains(key)) {
            throw error(pair.getKeyNode(), Spelling.unknown("key", key, all));
          }
        });
    required(keys, "blocks", root, "add 'blocks:' with a list of entries");
    keys.remove("version");
    return keys;
  }

  static int line(Node node) {
    return line(node.getStartMark());
  }

  private static int line(Optional<Mark> mark) {
    return mark.map(Mark::getLine).orElse(0) + 1;
  }

  Map<String, NodeTuple> mapping(Node node, String example) {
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

  Node required(Map<String, NodeTuple> keys, String key, Node parent, String mend) {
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
  List<Node> items(Node node) {
    List<Node> items = node instanceof SequenceNode list ? list.getValue() : List.of(node);
    if (items.isEmpty()) {
      throw error(node, "an empty list gives nothing; add a value");
    }
    return items;
  }

  String scalar(Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().strip();
    }
    throw error(node, "expected a plain value; quote it if it has brackets or a colon");
  }

  <T> T at(Node node, Supplier<T> step) {
    try {
      return step.get();
    } catch (SpecException | InvalidPathException e) {
      throw error(node, e.getMessage());
    }
  }

  InputException error(Node node, @Nullable String problem) {
    return error(node.getStartMark(), problem);
  }

  private InputException error(Optional<Mark> mark, @Nullable String problem) {
    return new InputException(
        file
            + ", line "
            + line(mark)
            + ": "
            + String.valueOf(problem).lines().findFirst().orElse(""));
  }
}
