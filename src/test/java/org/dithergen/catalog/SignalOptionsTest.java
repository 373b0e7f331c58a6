package org.dithergen.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignalOptionsTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "generate shaper --width 33 # width must be 1..32",
        "generate shaper --bits 25 # bits must be 1..24",
        "generate shaper --shaping 5 # 0..4, or hearing",
        "generate shaper --shaping hearing # needs --rate HZ",
        "generate shaper --shaping hearing --rate 31999 # 32000..192000",
        "generate shaper --shaping hearing --rate 192001 # 32000..192000",
        "generate shaper --channels port # give --channels a number",
        "generate shaper --channels 65537 # 1..65536",
        "generate frc --width 17 # 2..16",
        "generate frc --bits 10 # bits must be 2..9",
        "generate frc --width 16 --bits 8 --full-scale # --full-scale, bits must be 9..15",
        "generate frc --interface axis --user-bits 0 # 1..256",
        "characterize shaper --signal all # drop --signal",
        "characterize shaper --bits 24 # needs bits to drop",
        "characterize frc --synth # drop --synth"
      })
  void whatCannotWorkIsRefused(String command, String why) {
    Run.dithergen(command, "-o", folder.resolve("out")).refused(why);
    assertThat(folder).isEmptyDirectory();
  }

  private Run withTaps(String text, String options) throws IOException {
    return Run.dithergen(
        "generate shaper --name d" + options + " --taps",
        Files.writeString(folder.resolve("h.csv"), text),
        "-o",
        folder.resolve("ip"));
  }

  @Test
  void tapsAreARowOrAColumnAndTheDatasheetHasThemAsRounded() throws IOException {
    for (String text : List.of("2.033,-1,0.25,0\n", "h\r\n2.033\r\n-1\r\n0.25\r\n")) {
      withTaps(text, "").ok();
      assertThat(folder.resolve("ip/d.md"))
          .content()
          .contains("the taps 2.032958984375, -1, 0.25.");
    }
    withTaps("1.5,2\n3,4\n", "").refused("one row or one column");
    withTaps("1\n".repeat(33), "").refused("1..32");
    withTaps("8327\n", "").refused("not as scaled integers");
    withTaps("1\n", " --shaping 1").refused("drop one of them");
  }
}
