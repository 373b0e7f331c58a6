package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.dithergen.ip.Area;
import org.dithergen.ip.Fpga;
import org.dithergen.ip.IpCore;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.junit.jupiter.api.Test;

class BankTest {
  private final RounderSpec rounding = Bank.rounding(Rounding.SYSTEMATIC);

  @Test
  void isVerifiedProvedSynthesizedAndPackaged() {
    IpCore core =
        IpCore.of(Bank.build(rounding))
            .axiStream()
            .model(Steps.NOISY.vectors(70), new BankModel(rounding));
    System.out.println(core.verify(Simulator.VERILATOR));
    System.out.println(core.prove());
    Area area = core.synthesize(Fpga.ICE40);
    System.out.println(area);
    assertTrue(area.cells().containsKey("SB_RAM40_4K"), "the sums lie in block RAM");
    core.write(Path.of("target/ip"));
  }

  @Test
  void saturates() {
    BankModel model = new BankModel(rounding);
    Testbench.of(Bank.build(rounding))
        .simulator(Simulator.BUILTIN)
        .check(Steps.LARGEST.vectors(270), model);
    assertEquals(511, model.sum(0));
    assertEquals(-512, model.sum(1));
  }
}
