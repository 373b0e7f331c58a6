package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.blocks.numeric.SummingCores;
import org.dithergen.hdl.Module;
import org.dithergen.spec.FloatFormat;
import org.dithergen.support.Scratch;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Target;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verilog.Verilog;

/** The tables of area for adder, fma, dot and rescale. */
public final class Sums {
  private static final int TERMS = 32;

  private Sums() {}

  public static void main(String[] arguments) {
    Progress progress = new Progress(new PrintWriter(System.err), false);
    Table blocks = new Table().row("design", "latency", "logic cells", "MHz", "DSP blocks on ECP5");
    progress
        .map(
            "synthesis",
            Designs.expand(
                    "{adder,fma}{, scheme=stochastic entropy=port random-bits=8, scheme=nearest-even, scheme=nearest-even stages=1, from=e4m3, from=fp32 scheme=nearest-even}",
                    "dot {from=mxfp4,from=nvfp4,from=e4m3,from=int8}",
                    "rescale {scheme=nearest,from=int24 multiplier-bits=8}")
                .toList(),
            2,
            line -> Failable.apply(Sums::row, line))
        .forEach(blocks::row);
    System.out.println(blocks.markdown());

    Table cores =
        new Table().row(TERMS + " products of", "the block's LUTs", "written plainly", "ratio");
    for (FloatFormat format : List.of(FloatFormat.E2M1, FloatFormat.E4M3)) {
      List<Integer> luts =
          progress.map(
              "synthesis",
              List.of(SummingCores.ofTheBlock(format, TERMS), SummingCores.plain(format, TERMS)),
              2,
              core -> Failable.apply(Sums::luts, core));
      cores.row(
          format, luts.get(0), luts.get(1), Spelling.number((double) luts.get(0) / luts.get(1), 2));
    }
    System.out.print(cores.markdown());
  }

  private static List<String> row(String line) throws IOException {
    DesignUnderTest dut = DesignUnderTest.of(Designs.of(line));
    SynthesisReport ice40 = new Synthesis(Target.ICE40, Optional.empty()).run(dut);
    Map<String, Integer> ecp5 = new Synthesis(Target.ECP5, Optional.empty()).run(dut).cells();
    return Stream.of(
            "`" + line.replaceAll("(\\S+)=", "--$1 ") + "`",
            dut.latency(),
            (int) ice40.size(),
            Spelling.number(ice40.placement().orElseThrow().median().orElse(Double.NaN), 3),
            ecp5.getOrDefault("MULT18X18D", 0))
        .map(String::valueOf)
        .toList();
  }

  /** Only mapped, since a core is not placed by itself. */
  private static int luts(Module core) throws IOException {
    try (Scratch scratch = new Scratch()) {
      Map<String, String> files = Verilog.emit(core);
      scratch.write(files);
      String log =
          Run.in(
                  scratch.folder(),
                  "yosys -p",
                  Run.word("synth_ice40 -top core"),
                  String.join(" ", files.keySet()))
              .ok();
      return (int) Run.figure(log, "SB_LUT4 +(\\d+)");
    }
  }
}
