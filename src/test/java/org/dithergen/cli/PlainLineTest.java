package org.dithergen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A line means the same whether picocli reads it or not. */
class PlainLineTest {
  @TempDir private Path folder;

  private static Run byPicocli(String... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Commands.execute(new PrintWriter(out, true), new PrintWriter(err, true), words);
    return new Run(status, out.toString(), err.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "generate multiplier -N 10 --bipolar --scheme systematic --seed auto -o @",
        "generate circuit -o @ --expr a*${b}",
        "generate rounder --signed --width 99 -o @",
        "generate rounder --expr a -o @",
        "generate multipler -o @",
        "generate --width 3",
        "verify counter --count 0",
        "verify counter --rtl @",
        "verify --rtl @/none --count 007"
      })
  void aPlainLineGivesWhatPicocliGives(String line) {
    String[] words = line.replace("@", folder.toString()).split(" ");
    assertThat(PlainLine.read(words)).isPresent();
    assertThat(Run.dithergen(String.join(" ", words))).isEqualTo(byPicocli(words));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "generate",
        "generate multiplier --help",
        "generate multiplier --width=3",
        "generate multiplier --width",
        "generate multiplier --seed -1",
        "generate multiplier -N 3 -N 4",
        "generate multiplier -N 3 --length 4",
        "generate multiplier --bipolar false",
        "generate multiplier averager",
        "generate --width 3 multiplier",
        "generate multiplier --count 3",
        "verify multiplier --count 1e3",
        "verify multiplier -o ip",
        "synth multiplier"
      })
  void anyOtherIsLeftToPicocli(String line) {
    assertThat(PlainLine.read(line.split(" "))).isEmpty();
  }
}
