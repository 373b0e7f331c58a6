package org.dithergen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.support.Version;
import org.dithergen.testing.ConsoleExamples;
import org.dithergen.testing.Python;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The release archive, unpacked away from the checkout. */
@Execution(ExecutionMode.CONCURRENT)
class ArchiveIT {
  /** From an empty folder: a block after a file's name is that file, and a session is run. */
  @Test
  void theProjectGuideLeadsToItsExample(@TempDir Path temporary) throws IOException {
    Path archive =
        Path.of("target", "dithergen-" + Version.number() + "-bin.tar.gz").toAbsolutePath();
    Run.in(temporary, "tar --strip-components=1 -xzf", archive).ok();
    Path project = Files.createDirectory(temporary.resolve("empty"));
    String setUp =
        "export PATH=%s:$PATH ARCHIVE=%s; python3() { command %s \"$@\"; }; "
            .formatted(
                Spelling.shellWord(temporary + "/bin"),
                Spelling.shellWord(archive.toString()),
                Python.interpreter());
    Matcher block =
        Pattern.compile("(?s)(?:`([\\w./]+)`:\n\n)?```[\\w-]+\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/guides/project.md")));
    while (block.find()) {
      if (block.group(1) != null) {
        Files.writeString(project.resolve(block.group(1)), block.group(2));
      } else {
        assertThat(
                ConsoleExamples.run(
                    block.group(), "sh-session", project, command -> setUp + command))
            .isPositive();
      }
    }
    for (String file : List.of("Makefile", "ci.sh", "dithergen.yaml", "rtl/volume.v")) {
      assertThat(project.resolve(file)).hasSameTextualContentAs(Path.of("examples/volume", file));
    }
    Files.writeString(
        project.resolve("input.yml"), "files_root: .\nparameters: {block: counter, name: asked}");
    Run.in(project, "sh", temporary.resolve("share/fusesoc/generate.sh"), "input.yml").ok();
    assertThat(project.resolve("asked/asked.core")).exists();
  }

  @Test
  void generatesVerifiesAndCompletes(@TempDir Path temporary) throws IOException {
    Path place = Files.createDirectory(temporary.resolve("my tools"));
    String release = "dithergen-" + Version.number();
    Run.in(place, "tar xzf", Path.of("target", release + "-bin.tar.gz").toAbsolutePath()).ok();
    Path link =
        Files.createSymbolicLink(
            temporary.resolve("link"), place.resolve(release + "/bin/dithergen"));
    Run.in(temporary, link, "generate averager -N 10 -o ip").ok();
    assertThat(Run.in(temporary, link, "verify --rtl ip --count 500").ok()).startsWith("PASS");
    assertThat(Run.in(temporary, link, "characterize encoder -N 4,8 --operands 20").ok())
        .contains("index.html");
    String complete =
        "source \"$0\"; COMP_WORDS=(dithergen gen); COMP_CWORD=1; COMP_LINE='dithergen gen'; _complete_dithergen; echo \"${COMPREPLY[@]}\"";
    assertThat(
            Run.in(
                    temporary,
                    "bash -c",
                    Run.word(complete),
                    place.resolve(release + "/share/bash-completion/completions/dithergen"))
                .ok())
        .contains("generate");
    assertThat(
            Run.in(temporary, "tar tf", Path.of("target", release + "-bin.tar.gz").toAbsolutePath())
                .ok())
        .contains("/sim/smoke.yaml", "/docs/reference/blocks.md");
    listsItsLibraries(place.resolve(release));

    // Java 17 archives no class of a jar whose path has a space.
    Path launcher =
        Files.move(place.resolve(release), temporary.resolve(release)).resolve("bin/dithergen");
    String loaded =
        Run.in(
                temporary,
                "env JAVA_OPTS=-Xlog:class+load",
                launcher,
                "generate averager -N 10 -o ip")
            .ok();
    assertThat(loaded).contains("org.dithergen.cli.Main source: shared objects file");

    assertThat(Path.of("target", release + "-sources.jar")).isNotEmptyFile();
    assertThat(Path.of("target", release + "-javadoc.jar")).isNotEmptyFile();
  }

  private static void listsItsLibraries(Path release) throws IOException {
    List<MatchResult> rows =
        Pattern.compile("`[^:]+:([^:]+):([^`]+)` \\| \\[.*]\\((.*)\\)")
            .matcher(Files.readString(release.resolve("licences/README.md")))
            .results()
            .toList();
    assertThat(rows.stream().map(row -> row.group(1) + "-" + row.group(2) + ".jar"))
        .as("the rows of src/dist/licences/README.md")
        .containsExactlyInAnyOrder(release.resolve("lib").toFile().list());
    assertThat(rows)
        .allSatisfy(
            row -> assertThat(release.resolve("licences/" + row.group(3))).isNotEmptyFile());
  }
}
