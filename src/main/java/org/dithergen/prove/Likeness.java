package org.dithergen.prove;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Signal;
import org.dithergen.synth.Yosys;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verilog.Verilog;

/**
 * Proves that a folder's Verilog does at its ports what the design's own does, each from any
 * power-up. What is proved of the one then holds of the other, whatever its registers are called.
 */
final class Likeness {
  private static final String TWIN = "dithergen__twin";

  private Likeness() {}

  /** Whether that was proved in time. Data counts only while it is valid. */
  static boolean proved(DesignUnderTest dut, Solvers solvers) throws IOException {
    Module twin = dut.design().module().named(TWIN);
    ProofBench bench = new ProofBench(dut.rtl().top());
    Instance other = bench.shell("twin", twin);
    Channel out = dut.design().output();
    Signal differs = bench.m.constant(1, 0);
    for (Port port : twin.ports()) {
      if (port.isInput()) {
        Signal any = bench.free(port);
        bench.dut.connect(port.name(), any);
        other.connect(port.name(), any);
      } else {
        Signal unlike = bench.dut.output(port.name()).ne(other.output(port.name()));
        differs =
            differs.or(
                out.data().contains(port) ? unlike.and(other.output(out.valid().name())) : unlike);
      }
    }
    bench.m.output("differs", differs);
    Module harness = bench.m.build();

    Map<String, String> both = new LinkedHashMap<>(dut.rtl().verilog());
    both.putAll(Verilog.emit(twin, dut.rtl().reset()));
    try (Yosys yosys = Proof.open(dut.rtl().withSources(both), harness, false)) {
      ProofTop top = new ProofTop(harness, dut.rtl().reset(), Map.of());
      return new ModelChecker(yosys, solvers.seconds(), top)
          .neverOnceSettled(top.ofAnyRun("1'b1", "differs"), dut.latency() + 2);
    }
  }
}
