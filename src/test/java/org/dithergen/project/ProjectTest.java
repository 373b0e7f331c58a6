package org.dithergen.project;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.testing.OwnModules;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A project file, from generating to the tables at the end of its checks. */
@Execution(ExecutionMode.CONCURRENT)
class ProjectTest {
  private static final String ROUNDER = "block: rounder, scheme: stochastic, width: 6, bits: 3";

  @TempDir private Path folder;

  /** The first entry is on line 3. */
  private Path project(String... entries) throws IOException {
    return Files.writeString(
        folder.resolve("chip.yaml"),
        Stream.of(entries)
            .map(entry -> "  - {" + entry + "}\n")
            .collect(joining("", "version: 1\nblocks:\n", "")));
  }

  private Run generate(String... entries) throws IOException {
    return Run.dithergen("generate --project", project(entries));
  }

  /** Each file that differs, as its state and its path. */
  private List<String> check(Path home) {
    Run run = Run.dithergen("generate --check --project", home.resolve("chip.yaml"));
    List<String> lines =
        run.out()
            .lines()
            .filter(line -> !line.contains("up to date"))
            .map(line -> StringUtils.normalizeSpace(line.replace(home + "/ip/", "")))
            .toList();
    assertThat(run.status()).as(run.err()).isEqualTo(lines.isEmpty() ? 0 : 1);
    return lines;
  }

  @Slow
  @Test
  void threeToolsTakeTheOneFileList() throws IOException {
    OwnModules.mergingCore().write(folder.resolve("own/merge"));
    generate(ROUNDER + ", name: a", "block: counter, name: b, N: [4, 9]", "rtl: own/merge").ok();
    Run.in(folder, "verilator --lint-only -Wall --top-module a -f ip/files.f").ok();
    Run.in(folder, "iverilog -g2005 -o out -s a -s b -s merging -c ip/files.f").ok();
    Run.in(folder, "sh -c", Run.word("yosys -q -p 'hierarchy -check -top b' $(cat ip/files.f)"))
        .ok();
    assertThat(folder.resolve("ip/chip.core"))
        .content()
        .contains("dithergen:ip:a", "dithergen:ip:b", "dithergen:ip:merging");
  }

  /** On halves, each decides by one random bit. Chance alone gives 2000 +/- 32. */
  @Test
  void twoEntriesThatDifferOnlyInNameDecideApart() throws IOException {
    generate(ROUNDER + ", name: [left, right]").ok();
    Path halves = Files.writeString(folder.resolve("x.csv"), "4\n".repeat(4000));
    List<List<String>> results =
        Stream.of("left", "right")
            .map(
                name ->
                    Run.dithergen(
                            "run --codes --simulator model --input",
                            halves,
                            "--rtl",
                            folder.resolve("ip/" + name))
                        .ok()
                        .lines()
                        .toList())
            .toList();
    assertThat(
            IntStream.range(0, 4000)
                .filter(i -> results.get(0).get(i).equals(results.get(1).get(i)))
                .count())
        .isBetween(1870L, 2130L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "block: converter | block: converter, entropy: port | have a module named converter_",
        "block: converter | block: converter, reset: async | have a module named converter_",
        "block: rounder, name: a | block: counter, name: A | have a module named A",
        "block: rounder, name: a | block: counter, name: a_round | have a module named a_round",
        "block: rounder, name: a, seed: 5 | block: multiplier, seed: 5 | have the seed 5"
      })
  void entriesThatWouldClashAreRefusedWithBothLines(String first, String second, String why)
      throws IOException {
    generate(first, second).refused("chip.yaml, lines 3 and 4", why);
    assertThat(folder.resolve("ip")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "block: ronder | did you mean 'rounder'",
        "block: rounder, widht: 3 | did you mean 'width'",
        "block: rounder, width: [8, 99] | 99",
        "block: rounder, name: module | keyword",
        "block: multiplier, with: c | round",
        "block: rounder, with: [vhdl, rust] | 'rust'",
        "block: matvec, weights: none.csv | none.csv",
        "rtl: nowhere | nowhere",
        "name: x | 'block' is missing"
      })
  void aMistakeNamesItsLineBeforeAnythingIsWritten(String entry, String why) throws IOException {
    generate(ROUNDER, entry).refused("chip.yaml, line 4", why);
    assertThat(folder.resolve("ip")).doesNotExist();
  }

  @Test
  void checkTellsStaleFromEditedAndMissingAndWritesNothing() throws IOException {
    project(ROUNDER + ", name: a", "block: counter, name: b");
    assertThat(check(folder))
        .contains("missing files.f")
        .allMatch(line -> line.startsWith("missing"));
    assertThat(folder.resolve("ip")).doesNotExist();
    generate(ROUNDER + ", name: a", "block: counter, name: b").ok();
    assertThat(check(folder)).isEmpty();
    Files.delete(folder.resolve("ip/b/b.sdc"));
    Packages.edit(folder.resolve("ip/b/rtl/b.v"), "module b", "module  b");
    assertThat(check(folder)).containsExactly("missing b/b.sdc", "edited b/rtl/b.v");
    project(ROUNDER + ", name: a, N: 4, signed: true");
    assertThat(check(folder))
        .contains("stale a/rtl/a.v", "stale b/b.md", "stale files.f", "edited b/rtl/b.v")
        .doesNotContain("stale a/a.sdc");
    Files.writeString(folder.resolve("ip/a/notes.txt"), "mine");
    assertThat(generate(ROUNDER + ", name: a, signed: true").err()).contains("b.v was edited");
    assertThat(check(folder)).isEmpty();
    assertThat(FileUtils.listFiles(folder.resolve("ip/b").toFile(), null, true))
        .extracting(File::getName)
        .containsExactly("b.v.edited");
    assertThat(folder.resolve("ip/a/notes.txt")).hasContent("mine");
  }

  @Test
  void anotherCheckoutGivesTheSameAnswer(@TempDir Path other) throws IOException {
    Files.writeString(folder.resolve("w.csv"), "0.5,0.25\n");
    generate("block: matvec, N: 8, weights: w.csv", ROUNDER + ", with: [c, vhdl]").ok();
    Path copy = other.resolve("another place");
    FileUtils.copyDirectory(folder.toFile(), copy.toFile());
    for (File file : FileUtils.listFiles(copy.toFile(), null, true)) {
      Files.writeString(file.toPath(), Files.readString(file.toPath()).replace("\n", "\r\n"));
    }
    assertThat(check(copy)).isEmpty();
    Files.writeString(copy.resolve("w.csv"), "0.5,0.75\n");
    assertThat(check(copy)).isNotEmpty().allMatch(line -> line.startsWith("stale matvec"));
  }

  @Test
  void oneDesignIsCheckedToo() throws IOException {
    Run.dithergen("generate counter --name d -o", folder).ok();
    assertThat(Run.dithergen("generate counter --check --name d -o", folder).ok())
        .contains("up to date");
    String before = Files.readString(folder.resolve("rtl/d.v"));
    Run other = Run.dithergen("generate counter -N 5 --check --name d -o", folder);
    assertThat(other.status()).isEqualTo(1);
    assertThat(other.out()).containsPattern("stale +\\S+rtl/d.v");
    assertThat(folder.resolve("rtl/d.v")).hasContent(before);
  }

  @Slow
  @Test
  void eachCheckTakesTheFoldersAsTheyAreAndEndsWithOneTable() throws IOException {
    String how = ", simulator: icarus, count: 40";
    generate(ROUNDER + ", name: a" + how, "block: counter, name: b, N: 4" + how).ok();
    Packages.edit(
        folder.resolve("ip/a/rtl/a.v"), "assign in_ready = enable", "assign in_ready = 1'b1");
    Function<String, Run> run =
        command ->
            Failable.get(
                () ->
                    Run.of(Run.process(command, "--project chip.yaml").directory(folder.toFile())));
    assertThat(run.apply("verify"))
        .matches(done -> done.status() == 1)
        .extracting(Run::out)
        .asString()
        .containsPattern("\ndesign .*\na +FAIL.*\nb +PASS.*\n$");
    assertThat(run.apply("prove"))
        .matches(done -> done.status() == 1)
        .extracting(Run::out)
        .asString()
        .containsPattern("\ndesign .*\na +FAIL.*\nb +proved.*\n$");
    assertThat(run.apply("synth --target ecp5").ok())
        .containsPattern("\ndesign .*\na +\\d+ .*\nb +\\d+ .*\n$");
    project(ROUNDER + ", name: a, signed: true");
    run.apply("verify").refused("line 3", "holds another design");
  }

  @Test
  void theOutputOfAnotherProjectIsLeftAlone() throws IOException {
    generate("block: counter").ok();
    Path other = Files.move(folder.resolve("chip.yaml"), folder.resolve("other.yaml"));
    Run.dithergen("generate --project", other).refused("the output of the project 'chip'");
    Run.dithergen("generate counter -o", folder.resolve("ip")).refused("holds a whole project");
  }

  @Slow
  @Test
  void fuseSocGetsACoreForItsParameters() throws IOException {
    Files.writeString(
        folder.resolve("input.yml"),
        """
        files_root: %s
        gapi: '1.0'
        parameters: {block: rounder, name: narrow, signed: true, width: [12, 16], N: 8}
        vlnv: ::user-narrow:0
        """
            .formatted(folder));
    Run.of(Run.process("fusesoc input.yml").directory(folder.toFile())).ok();
    assertThat(folder.resolve("narrow/narrow.core")).content().contains("rtl/narrow_w16_k8_n8.v");
    assertThat(folder.resolve("narrow/narrow.md")).content().contains("--signed", "--seed ");
  }

  @Test
  void aBadNameIsReportedOnItsOwnLine() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("bad.yaml"),
            "version: 1\ncount: 20\nblocks:\n  - block: rounder\n    bits: 4\n    name: a-b\n");
    Run.dithergen("generate --project", file).refused("line 6", "a-b");
  }
}
