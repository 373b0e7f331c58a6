package org.dithergen.pack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.dithergen.study.Report;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that record what dithergen wrote are kept too, once a user has edited them. */
class EditedRecordTest {
  private static final Path STORED = Path.of("src/test/resources/version-1/folder/stored.json");
  private static final String GENERATE =
      "generate multiplier --width 6 -N 5 --seed 3 --name stored -o";

  @TempDir private Path folder;

  private Path manifest(boolean released) throws IOException {
    Path file = folder.resolve("stored.json");
    if (released) {
      return Files.copy(STORED, file);
    }
    Run.dithergen(GENERATE, folder).ok();
    return file;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUntouchedManifestIsReplacedInSilence(boolean released) throws IOException {
    manifest(released);
    assertThat(Run.dithergen("generate counter --name other -o", folder).err())
        .doesNotContain("edited");
    assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith("stored"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"block\" | \"owner\": null, \"block\"",
        "\"seed\": 3 | \"seed\": 4",
        "\"reset\": \"sync\" | \"reset\": \"async\"",
        "\"width\": 6 | \"width\": 600",
        "\"block\" | /* ours */ \"block\""
      })
  void anEditedManifestIsKept(String before, String after) throws IOException {
    for (boolean released : List.of(true, false)) {
      Path file = manifest(released);
      String edited = Files.readString(file).replace(before, after);
      Files.writeString(file, edited);
      assertThat(Run.dithergen(GENERATE, folder).err()).contains("stored.json was edited");
      assertThat(folder.resolve(released ? "stored.json.edited" : "stored.json.2.edited"))
          .hasContent(edited);
      assertThat(file).content().doesNotContain(after);
    }
  }

  @Test
  void anEditedReportRecordIsKept() throws IOException {
    List<String> notes = new ArrayList<>();
    new Report(folder).write("first", notes::add);
    new Report(folder).write("second", notes::add);
    assertThat(notes).isEmpty();
    Files.writeString(
        folder.resolve("dithergen-report.txt"), "# reviewed\n", StandardOpenOption.APPEND);
    new Report(folder).write("third", notes::add);
    assertThat(notes).singleElement().asString().contains("was edited");
    assertThat(folder.resolve("dithergen-report.txt.edited")).content().endsWith("# reviewed\n");
  }

  @Test
  void checkingAndWritingAgreeOnWhatIsAnEdit() throws IOException {
    Run.dithergen(GENERATE, folder).ok();
    Path top = folder.resolve("rtl/stored.v");
    String text = Files.readString(top);
    Files.writeString(top, text.replace("\n", "\r\n"));
    Run.dithergen(GENERATE, folder, "--check").ok();
    Files.writeString(top, "\ufeff" + text);
    assertThat(Run.dithergen(GENERATE, folder, "--check").status()).isEqualTo(1);
    assertThat(Run.dithergen(GENERATE, folder).err()).contains("was edited");
  }
}
