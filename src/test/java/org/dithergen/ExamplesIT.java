package org.dithergen;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dithergen.support.Version;
import org.dithergen.testing.ConsoleExamples;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/**
 * The example projects, built away from the checkout against the jar and only what it depends on.
 */
@Execution(ExecutionMode.CONCURRENT)
class ExamplesIT {
  private static final List<Path> LINKS = new ArrayList<>();

  @TempDir private static Path temporary;

  /**
   * Makes a Maven repository that has this build of dithergen, and links to all else in the real
   * one.
   */
  @BeforeAll
  static void install() throws IOException {
    Path real = Path.of(System.getProperty("localRepository"));
    Path own =
        Files.createDirectories(
            temporary.resolve("repository/org/dithergen/dithergen/" + Version.number()));
    for (String folder : List.of("", "org")) {
      try (Stream<Path> entries = Files.list(real.resolve(folder))) {
        for (Path entry : entries.toList()) {
          Path link = temporary.resolve("repository").resolve(real.relativize(entry));
          if (!Files.exists(link)) {
            LINKS.add(Files.createSymbolicLink(link, entry));
          }
        }
      }
    }
    String release = "dithergen-" + Version.number();
    Files.copy(Path.of("pom.xml"), own.resolve(release + ".pom"));
    Files.copy(Path.of("target", release + ".jar"), own.resolve(release + ".jar"));
  }

  @AfterAll
  static void unlink() throws IOException {
    for (Path link : LINKS) {
      Files.delete(link);
    }
  }

  /** Runs mvn verify on a copy of the example, and returns the copy's folder for what it makes. */
  private static Path build(String example, String... options) throws IOException {
    Path copy = temporary.resolve(example);
    FileUtils.copyDirectory(
        Path.of("examples", example).toFile(),
        copy.toFile(),
        file -> !file.getName().equals("target"));
    Run.in(
            copy,
            "env MAVEN_OPTS=-XX:TieredStopAtLevel=1 mvn -B verify " + String.join(" ", options),
            Run.word("-Dmaven.repo.local=" + temporary.resolve("repository")))
        .ok();
    return copy.resolve("target");
  }

  /** Runs each command of a page that takes target/ip, and holds it to what the page shows. */
  private static void follow(String page, Path target) throws IOException {
    String text = Files.readString(Path.of(page));
    assertThat(ConsoleExamples.run(text, "sh-session", requireNonNull(target.getParent())))
        .isPositive();
  }

  @Test
  void theTutorialWritesAPackageThatTheCommandsTake() throws IOException {
    Path target = build("tutorial");
    follow("docs/guides/own-module.md", target);
    Packages.edit(target.resolve("ip/rtl/minimum.v"), "x_frames_pulse && y", "x_frames_pulse || y");
    assertThat(Packages.verify(target.resolve("ip")).status()).isEqualTo(1);
  }

  @Test
  void theTutorialShowsItsWholeProject() throws IOException {
    for (String file :
        List.of(
            "pom.xml",
            "src/main/java/example/Minimum.java",
            "src/test/java/example/MinimumTest.java")) {
      assertThat(Path.of("docs/guides/own-module.md"))
          .content()
          .contains(Files.readString(Path.of("examples/tutorial", file)));
    }
  }

  @Test
  void theAccumulatorsDriftAsTheirPageSays() throws IOException {
    Path target = build("accumulators");
    assertThat(Path.of("docs/guides/accumulators.md"))
        .content()
        .contains(Files.readString(target.resolve("drift.md")));
    follow("docs/guides/accumulators.md", target);
  }

  @Test
  void theOptimiserIsVerified() throws IOException {
    follow("docs/guides/optimiser.md", build("optimiser", "-Dtest=OptimiserTest"));
  }

  @Nightly
  @Test
  void theOptimiserTrainsAsItsPageSays() throws IOException {
    assertThat(Path.of("docs/guides/optimiser.md"))
        .content()
        .contains(Files.readString(build("optimiser").resolve("training.md")));
  }
}
