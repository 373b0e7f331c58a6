package org.dithergen.project;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;

/**
 * Reads a suite file. Every case is checked, and every error names its line, before anything runs.
 */
public final class Suite {
  private Suite() {}

  /** The cases, in the file's order and each once. */
  public static List<Case> read(Path file, Consumer<String> notes) {
    YamlFile yaml = new YamlFile(file, "suite");
    Map<String, NodeTuple> shared = yaml.top(Entries.RUN_KEYS);
    Entries entries = new Entries(yaml, file.resolveSibling(""), false);
    Set<Case> cases = new LinkedHashSet<>();
    for (Node entry : yaml.items(requireNonNull(shared.remove("blocks")).getValueNode())) {
      cases.addAll(entries.read(entry, entries.keys(entry, shared)));
    }
    entries.notes.forEach(notes);
    return List.copyOf(cases);
  }
}
