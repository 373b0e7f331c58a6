package org.dithergen.project;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How many of Verilator's line and toggle points were reached. */
public record Coverage(int linesHit, int lines, int togglesHit, int toggles) {
  static final Coverage NONE = new Coverage(0, 0, 0, 0);

  /** Merges the files that the runs of one design wrote into a folder. */
  static Coverage read(Path folder) throws IOException {
    Map<String, Boolean> points = new HashMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        for (String line : Files.readAllLines(file, StandardCharsets.ISO_8859_1)) {
          // A point is C '<fields>' <count>; those in bench.v are the harness's own wrapper.
          int end = line.lastIndexOf("' ");
          if (line.startsWith("C '") && !line.contains("\2bench.v\1")) {
            points.merge(
                line.substring(0, end), !line.substring(end).equals("' 0"), Boolean::logicalOr);
          }
        }
      }
    }
    return points.entrySet().stream()
        .map(
            point -> {
              int hit = point.getValue() ? 1 : 0;
              return point.getKey().contains("\2v_toggle")
                  ? new Coverage(0, 0, hit, 1)
                  : new Coverage(hit, 1, 0, 0);
            })
        .reduce(NONE, Coverage::plus);
  }

  Coverage plus(Coverage other) {
    return new Coverage(
        linesHit + other.linesHit,
        lines + other.lines,
        togglesHit + other.togglesHit,
        toggles + other.toggles);
  }

  List<String> cells() {
    return List.of(share(linesHit, lines), share(togglesHit, toggles));
  }

  /** Rounded down, so that 100% means all. */
  private static String share(int hit, int all) {
    return all == 0 ? "-" : Math.floor(1000.0 * hit / all) / 10 + "% of " + all;
  }
}
