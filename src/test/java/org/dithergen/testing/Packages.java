package org.dithergen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.ArrayUtils;

/** What tests do with a package's folder. */
public final class Packages {
  private Packages() {}

  /** Replaces the first match of a regular expression, which must be there. */
  public static void edit(Path file, String before, String after) throws IOException {
    assertThat(file).content().containsPattern(before);
    Files.writeString(file, Files.readString(file).replaceFirst(before, after));
  }

  /** Builds the package's own testbench, which must draw no warning, and runs it. */
  public static Run selfTest(Path folder, String top) throws IOException {
    assertThat(
            Run.in(
                folder,
                "iverilog -g2005 -Wall -DDITHERGEN_CHECKS -o tb.vvp -c "
                    + top
                    + ".f tb/"
                    + top
                    + "_tb.v"))
        .isEqualTo(new Run(0, "", ""));
    return Run.in(folder, "vvp tb.vvp");
  }

  /** Runs verify on Icarus, with any waveform kept in the folder. */
  public static Run verify(Path folder, Object... options) {
    return Run.dithergen(
        ArrayUtils.addAll(
            new Object[] {
              "verify --simulator icarus --rtl", folder, "--waveform", folder.resolve("fault.vcd")
            },
            options));
  }
}
