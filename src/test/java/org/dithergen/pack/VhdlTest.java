package org.dithergen.pack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** GHDL analyses the package, and a design that uses it. */
@Slow
@Execution(ExecutionMode.CONCURRENT)
class VhdlTest {
  @TempDir private Path folder;

  private String analysed(String options) throws IOException {
    Run.dithergen("generate " + options + " --name d --with vhdl -o", folder).ok();
    for (String standard : List.of("93c", "08")) {
      assertThat(Run.in(folder, "ghdl -a --std=" + standard + " vhdl/d_pkg.vhd"))
          .isEqualTo(new Run(0, "", ""));
    }
    return Files.readString(folder.resolve("vhdl/d_pkg.vhd"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rounder --reseed --reset-active low",
        "circuit --expr avg(signal*X,x*a__b)*out_",
        "mx --interface axis --user-bits 1 --lanes 2",
        "and-multiplier"
      })
  void theComponentHasThePortsOfTheVerilog(String options) throws IOException {
    String text = analysed(options).replace("\\", "");
    List<String> inVerilog =
        Pattern.compile("(?m)^ +(in|out)put +(?:wire|reg) +(?:signed )?(?:\\[(\\d+):0] +)?(\\w+)")
            .matcher(Files.readString(folder.resolve("rtl/d.v")))
            .results()
            .map(
                port ->
                    port.group(3)
                        + " : "
                        + port.group(1)
                        + " std_logic"
                        + (port.group(2) == null ? "" : "_vector(" + port.group(2) + " downto 0)"))
            .toList();
    assertThat(
            Pattern.compile("\\w+ : (in|out) [^;\n]*")
                .matcher(text)
                .results()
                .map(MatchResult::group))
        .isNotEmpty()
        .containsExactlyElementsOf(inVerilog);
  }

  @ParameterizedTest
  @CsvSource({"100, 6, true", "16, 4, true", "16, 6, false"})
  void aFamilysPortsFollowItsGenerics(int length, int top, boolean fits) throws IOException {
    analysed("multiplier --width 6,9 -N 16,100");
    Files.writeString(
        folder.resolve("user.vhd"),
        """
        library ieee;
        use ieee.std_logic_1164.all;
        use work.d_pkg.all;
        entity user is end;
        architecture a of user is
          signal x : std_logic_vector(8 downto 0);
          signal count : std_logic_vector(%s downto 0);
        begin
          u : d generic map (W => 9, N => %s, SEED => x"0000000000000005")
            port map (clk => '0', rst => '0', in_valid => '0', x => x, y => x, out_ready => '1', result => count);
          assert d_bits_of_result(9, %2$s) = count'length severity failure;
        end;
        """
            .formatted(top, length));
    Run.in(folder, "ghdl -a user.vhd").ok();
    assertThat(Run.in(folder, "ghdl --elab-run user").status() == 0).isEqualTo(fits);
  }
}
