package org.dithergen.pack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What generate makes of the folder that it is given, and of the paths. */
class ReplacingTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "multiplier --name top, true",
    "rounder --name other, true",
    "rounder --name top --entropy port, true",
    "rounder --name top --seed 2, true",
    "rounder --name top, false",
    "rounder --name top --seed 1 --width 16 --lanes 1, false"
  })
  void anotherDesignIsNamedWhenItIsReplaced(String arguments, boolean differs) {
    Run.dithergen("generate rounder --name top -o", folder).ok();
    Run run = Run.dithergen("generate", arguments, "-o", folder);
    run.ok();
    assertThat(run.err())
        .matches(differs ? "warning: .* replaced: dithergen generate rounder .*--name top\\n" : "");
  }

  @Test
  void onlyTheManifestKnowsHowAPathWasSpelt() throws IOException {
    Path weights = Files.writeString(folder.resolve("w.csv"), "0.25,-0.5\n");
    Run.dithergen("generate matvec -N 16 --name mv --weights", weights, "-o", folder.resolve("a"))
        .ok();
    Run.dithergen(
            "generate matvec -N 16 --name mv --weights",
            folder.resolve("a/../w.csv"),
            "-o",
            folder.resolve("b"))
        .ok();
    assertThat(Manifest.in(folder.resolve("a")).get(0).files())
        .isNotEmpty()
        .isEqualTo(Manifest.in(folder.resolve("b")).get(0).files());
  }
}
