package org.dithergen.pack;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.dithergen.data.Text;
import org.dithergen.text.Spelling;

/** Finds the files that hand-written Verilog includes, or fills a memory from. */
public final class OutsideFiles {
  private static final Pattern TOKEN =
      Pattern.compile(
          "//.*+|(?s:/\\*.*?(?:\\*/|\\z))|(`include\\s*+|\\$readmem[hb]\\s*+\\(\\s*+)?\"([^\"\n]*+)\"");
  private static final Pattern CONDITIONAL = Pattern.compile("`(ifdef|elsif|else)\\b");

  /** Each file's text, by its path from the home folder. */
  public final Map<String, String> found = new TreeMap<>();

  /** Those of them that are included. */
  final Set<String> included = new TreeSet<>();

  /** Why the Verilog would not work from a folder that has just these files. */
  final List<String> problems = new ArrayList<>();

  /** The same, where the text that names the file may be switched off. */
  final List<String> doubts = new ArrayList<>();

  private final Map<String, String> design;
  private final Path home;
  private final Set<String> strings = new TreeSet<>();
  private boolean readsData;

  /** Given the design's files by name. */
  public OutsideFiles(Map<String, String> design, Path home) {
    this.design = design;
    this.home = home;
    design.forEach(this::scan);
    // A data file's name often comes by a parameter or a macro.
    for (String path : strings) {
      if (readsData && exists(path)) {
        take("the Verilog", path, problems);
      }
    }
  }

  private void scan(String name, String text) {
    if (!text.contains("\"")) {
      return;
    }
    readsData |= text.contains("$readmem");
    for (MatchResult token :
        TOKEN.matcher(text).results().filter(each -> each.group(2) != null).toList()) {
      String path = token.group(2);
      if (token.group(1) == null) {
        strings.add(path);
      } else if (!design.containsKey(path)) {
        Optional<String> taken =
            take(name, path, CONDITIONAL.matcher(text).find() ? doubts : problems);
        if (taken.isPresent() && token.group(1).startsWith("`") && included.add(taken.get())) {
          scan(taken.get(), requireNonNull(found.get(taken.get())));
        }
      }
    }
  }

  private boolean exists(String path) {
    return (path.startsWith("/") ? new File(path) : new File(home.toAbsolutePath().toFile(), path))
        .isFile();
  }

  private Optional<String> take(String reader, String path, List<String> ifMissing) {
    String plain = path.replaceFirst("^(\\./)+", "");
    if (!exists(path)) {
      ifMissing.add(
          "%s reads %s, which is not there; a relative path starts at %s"
              .formatted(reader, Spelling.quoted(path), home.toAbsolutePath()));
      return Optional.empty();
    } else if (!Manifest.OWN_PATH.matcher(plain).matches()) {
      problems.add(
          "%s reads %s, which a package cannot hold under that name; use a relative path of letters, digits and ._+-/ with no '..'"
              .formatted(reader, Spelling.quoted(path)));
      return Optional.empty();
    }
    found.computeIfAbsent(plain, key -> Text.read(home.resolve(key)));
    return Optional.of(plain);
  }
}
