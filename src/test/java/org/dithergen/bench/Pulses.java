package org.dithergen.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.model.MultiplierModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;
import org.dithergen.support.Words;
import org.dithergen.synth.Energy;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Target;
import org.dithergen.synth.Workload;
import org.dithergen.testing.Designs;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;

/** What --pulses and --length-port cost, with each design's energy, for docs/results/pulses.md. */
public final class Pulses {
  private static final Path CELLS = Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib");
  private static final int RUNS = 50_000;

  private Pulses() {}

  public static void main(String[] arguments) throws IOException {
    Table table = new Table().row("design", "cycles", "cells", "MHz", "pJ", "pJ, clocks gated");
    for (String options :
        Designs.expand(
                "multiplier scheme=systematic{, pulses=4, pulses=32, length-port=true}",
                "multiplier scheme=stochastic{, pulses=4}",
                "binary-multiplier")
            .toList()) {
      DesignUnderTest dut = DesignUnderTest.of(Designs.of(options + " width=8"));
      SynthesisReport fpga = new Synthesis(Target.ICE40, Optional.empty()).run(dut);
      Optional<Energy> energy =
          options.contains("port")
              ? Optional.empty()
              : new Synthesis(Target.ASIC, Optional.of(CELLS))
                  .run(dut, Optional.of(Workload.usual(dut, OptionalLong.of(400))))
                  .energy();
      table.row(
          "`" + options.replaceAll(" (\\S+)=", " --$1 ").replace(" true", "") + "`",
          dut.interval(),
          Spelling.number(fpga.size(), 5),
          Spelling.number(fpga.megahertz().orElseThrow(), 3),
          energy.map(own -> Spelling.number(own.each(), 3)).orElse(""),
          energy.map(own -> Spelling.number(Contender.ifGated(own), 3)).orElse(""));
    }
    System.out.println(table.markdown());
    Table early = new Table().row("scheme", "the first 32 slots of 256", "`log2_length` = 5");
    for (Scheme scheme :
        List.of(Scheme.SYSTEMATIC, Scheme.DITHER, Scheme.SOBOL, Scheme.STOCHASTIC)) {
      StreamSpec spec = StreamSpec.of(scheme, 16, 256);
      MultiplierModel whole = new MultiplierModel(spec);
      MultiplierModel chosen =
          new MultiplierModel(
              spec,
              Polarity.UNIPOLAR,
              new Slots(256, 1, true),
              RandomSupply.seeded(1, spec.lfsrBits()));
      early.row(
          "`" + Words.of(scheme) + "`",
          rms(
              (x, y) ->
                  org.dithergen.model.Pulses.count(Arrays.copyOf(whole.frames(x, y)[2], 32))
                      / 32.0),
          rms((x, y) -> chosen.multiply(x, y, 5) / 256.0));
    }
    System.out.println(early.markdown());
  }

  private static String rms(ToDoubleBiFunction<Long, Long> product) {
    SplittableRandom random = new SplittableRandom(1);
    ErrorTally errors = new ErrorTally();
    for (int run = 0; run < RUNS; run++) {
      long x = random.nextLong(1 << 16);
      long y = random.nextLong(1 << 16);
      errors.add(product.applyAsDouble(x, y) - Math.scalb((double) (x * y), -32));
    }
    return Spelling.number(Math.sqrt(errors.mse()), 2);
  }
}
