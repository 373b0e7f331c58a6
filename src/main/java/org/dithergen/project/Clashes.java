package org.dithergen.project;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.data.InputException;
import org.dithergen.random.Generator;

/** Refuses two entries of a project that would share a module name or their random bits. */
final class Clashes {
  private final Path file;
  private final Map<Object, ProjectEntry> owners = new HashMap<>();

  Clashes(Path file) {
    this.file = file;
  }

  /** Adds an entry whose Verilog has these files. Some file systems ignore the case of a name. */
  void add(ProjectEntry entry, List<String> sources) {
    for (String module :
        Stream.concat(
                Stream.of(entry.name()),
                sources.stream().map(name -> StringUtils.substringBeforeLast(name, ".")))
            .toList()) {
      claim(
          module.toLowerCase(Locale.ROOT),
          entry,
          "have a module named " + module + "; give one of them another 'name'");
    }
    for (Design design : entry.designs()) {
      for (Generator generator : design.generators()) {
        claim(
            design.seed(),
            entry,
            "have the seed "
                + design.seed()
                + ", and so would draw the same bits; drop 'seed', or give each its own");
        claim(
            generator.start(design.seed()),
            entry,
            "start a generator of "
                + generator.degree()
                + " bits in the same state; give one of them another 'seed', or a greater 'lfsr-bits'");
      }
    }
  }

  private void claim(Object thing, ProjectEntry entry, String problem) {
    ProjectEntry owner = owners.computeIfAbsent(thing, free -> entry);
    if (!owner.equals(entry)) {
      throw new InputException(
          owner.line() == entry.line()
              ? "%s, line %s: two designs of this entry both %s, in an entry of its own"
                  .formatted(file, entry.line(), problem)
              : "%s, lines %s and %s: both designs %s"
                  .formatted(file, owner.line(), entry.line(), problem));
    }
  }
}
