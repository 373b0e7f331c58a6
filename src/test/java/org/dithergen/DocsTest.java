package org.dithergen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Catalog;
import org.dithergen.testing.ConsoleExamples;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
  static Stream<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("docs"))) {
      return Stream.concat(
          Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md"), Path.of("CHANGELOG.md")),
          files.filter(file -> file.toString().endsWith(".md")).sorted().toList().stream());
    }
  }

  private static List<String> matches(Path page, String pattern) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static List<String> anchors(Path page) throws IOException {
    return matches(page, "(?m)^#+ (.*)").stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    assertThat(matches(page, "]\\(([^)#:]+)(#[^)]*)?\\)"))
        .allSatisfy(link -> assertThat(page.resolveSibling(link)).exists());
    for (String link : matches(page, "]\\(([^):]*#[^)]*)\\)")) {
      String[] parts = link.split("#");
      assertThat(anchors(parts[0].isEmpty() ? page : page.resolveSibling(parts[0])))
          .as("the target of %s", link)
          .contains(parts[1]);
    }
    if (page.getParent() != null) {
      assertThat(Files.readString(Path.of("README.md"))).contains("(" + page + ")");
    }
  }

  /**
   * Java in the docs is cut from files that are compiled and run, and Verilog from what is
   * generated.
   */
  @Test
  void codeSamplesAreReal() throws IOException {
    StringBuilder real = new StringBuilder();
    for (String root : List.of("src", "examples", "generated-rtl")) {
      try (Stream<Path> files = Files.walk(Path.of(root))) {
        for (Path file :
            files
                .filter(
                    path ->
                        path.toString().matches(".*\\.(java|v)")
                            && !path.toString().contains("/target/"))
                .toList()) {
          real.append(StringUtils.deleteWhitespace(Files.readString(file)));
        }
      }
    }
    List<String> samples = new ArrayList<>();
    for (Path page : pages().toList()) {
      samples.addAll(matches(page, "(?s)```(?:java|verilog)\n(.*?)```"));
    }
    assertThat(samples)
        .isNotEmpty()
        .allSatisfy(
            sample ->
                assertThat(real.indexOf(StringUtils.deleteWhitespace(sample)))
                    .as(sample)
                    .isNotNegative());
  }

  @Slow
  @ParameterizedTest
  @MethodSource("pagesWithExamples")
  void examplesPrintWhatThePageShows(Path page, @TempDir Path folder) throws IOException {
    assertThat(ConsoleExamples.run(Files.readString(page), "console", folder)).isPositive();
  }

  static Stream<Path> pagesWithExamples() throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path page : pages().toList()) {
      if (Files.readString(page).contains("```console")) {
        found.add(page);
      }
    }
    return found.stream();
  }

  @Test
  void everyBlockAndParameterIsDocumented() throws IOException {
    String text =
        Files.readString(Path.of("docs/reference/blocks.md"))
            + Files.readString(Path.of("docs/reference/parameters.md"));
    Stream<String> names =
        Stream.concat(
            Catalog.blocks().stream().map(block -> "`" + block.name() + "`"),
            Catalog.parameters().stream().map(parameter -> "`" + parameter.option()));
    assertThat(names.filter(name -> !text.contains(name)))
        .as("missing from docs/reference/blocks.md and docs/reference/parameters.md")
        .isEmpty();
  }
}
