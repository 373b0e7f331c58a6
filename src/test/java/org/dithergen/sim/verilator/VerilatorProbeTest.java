package org.dithergen.sim.verilator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dithergen.sim.ToolException;
import org.dithergen.sim.driver.PortCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The installed Verilator is tried by OutsideVerilogTest; this has the form of 5.052. */
class VerilatorProbeTest {
  @TempDir private Path folder;

  private VerilatorProbe probe(String symbols) throws IOException {
    Files.writeString(folder.resolve("Vtop___024root.h"), "Vtop_mine* __PVT__top__DOT__u0;");
    Files.writeString(folder.resolve("Vtop_mine.h"), "CData/*7:0*/ a;\nVlWide<3>/*69:0*/ q;");
    Files.writeString(folder.resolve("Vtop__Syms__Slow.cpp"), symbols);
    return new VerilatorProbe(folder);
  }

  @Test
  void portsAreReadFromTheTableOfTheirClass() throws IOException {
    String table =
"""
{"a", offsetof(Vtop_mine, a), VLVT_UINT8, (VLVD_IN|VLVF_PUB_RW), 0, 1},
{"q", offsetof(Vtop_mine, q), VLVT_WDATA, (VLVD_OUT|VLVF_PUB_RW), 0, 1},
{"b", offsetof(Vtop_other, b), VLVT_UINT8, (VLVD_IN|VLVF_PUB_RW), 0, 1},
""";
    assertThat(probe(table).ports("u0"))
        .containsExactly(
            new PortCheck.Found("a", PortCheck.Direction.INPUT, 8),
            new PortCheck.Found("q", PortCheck.Direction.OUTPUT, 70));
  }

  @Test
  void aFormThatIsNotKnownIsNotBlamedOnTheVerilog() {
    assertThatThrownBy(() -> probe("port(a, VLVD_IN)").ports("u0"))
        .isInstanceOf(ToolException.class)
        .hasMessageContaining("use Icarus");
  }
}
