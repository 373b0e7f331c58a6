package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.run.BeatLog;
import org.dithergen.run.ModuleRun;
import org.dithergen.run.Runner;
import org.dithergen.sim.StreamFields;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Scratch;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Workload;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.ModuleUnderTest;
import org.dithergen.verify.UnderTest;

/** Synthesizes the design that a user's data leads to, and plays that data on its netlist. */
record EnergyRun(BlockAction command, DataOptions data, Synthesis flow) {
  private static final String SOURCE = "your data";

  /** Given a folder's design, in place of the command's. */
  SynthesisReport run(Optional<UnderTest> stored) throws IOException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    if (stored.orElse(null) instanceof ModuleUnderTest module) {
      data.requireOperands(module.title(), true, false);
      ModuleRun run =
          new ModuleRun(module, Optional.empty(), new BeatLog(nowhere, false), command::note);
      Optional<String> anyOutput =
          module.streams().stream()
              .filter(stream -> !stream.isInput())
              .map(StreamFields::name)
              .findFirst();
      Workload workload =
          bench -> {
            run.run(data.inputs, anyOutput, bench);
            return new Workload.Played(OptionalLong.empty(), SOURCE);
          };
      return flow.run(module, Optional.of(workload));
    }
    Optional<DesignUnderTest> folder = stored.map(DesignUnderTest.class::cast);
    List<SynthesisReport> reports = new ArrayList<>();
    Runner gates =
        (design, operations, sink) -> {
          // Looking for the first operation reports bad input before anything is synthesized.
          if (!operations.hasNext()) {
            throw new SpecException("your data holds no operation; give at least one");
          }
          DesignUnderTest dut = folder.orElseGet(() -> DesignUnderTest.of(design));
          Workload workload = Workload.of(dut, operations, sink, SOURCE);
          reports.add(Failable.apply(own -> flow.run(own, Optional.of(workload)), dut));
          return "the mapped netlist";
        };
    // A picture's frames need a folder to go to.
    try (Scratch scratch = new Scratch()) {
      new DataJobs(command, data)
          .open(
              folder.map(DesignUnderTest::design),
              scratch.folder(),
              job -> job.work().run(gates, nowhere));
    }
    return reports.get(0);
  }
}
