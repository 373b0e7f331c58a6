package org.dithergen.cli;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.pack.Json;
import org.dithergen.spec.SpecException;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Workload;
import org.dithergen.verify.UnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Synthesize a block with Yosys, and report its size, speed and energy.",
    footer = {
      "",
      "Examples:",
      "  dithergen synth multiplier --scheme systematic --width 8 --target ice40",
      "  dithergen synth rounder --target asic --liberty cells.lib --json",
      "  dithergen synth fir --liberty cells.lib --energy --weights lowpass.csv --input speech.wav"
    })
final class SynthCommand extends BlockAction {
  @Mixin private SourceOptions source = new SourceOptions();

  @Mixin private TargetOptions target = new TargetOptions();

  @Option(names = "--json", description = "Print JSON in place of a table.")
  private boolean json;

  @Option(
      names = "--energy",
      description =
          "With --liberty: the energy of an operation, under typical operands, or under your data as run takes it.")
  private boolean energy;

  @Option(
      names = "--count",
      paramLabel = "C",
      description =
          "With --energy: how many typical operations (default: about 10,000 cycles of them).")
  private @Nullable Long count;

  @Mixin private DataOptions data = new DataOptions();

  /** A folder's or a project's designs have their parameters already. */
  @Override
  boolean lends(Parameter<?> parameter) {
    return source.rtl.folder().isEmpty()
        && source.project == null
        && DataOptions.lends(parameter, this::block);
  }

  @Override
  public Integer call() throws IOException {
    Synthesis flow = target.synthesis();
    requireSense(flow);
    if (data.hasSamples()) {
      SynthesisReport report =
          new EnergyRun(this, data, flow).run(source.rtl.folder().map(this::one));
      out().print(json ? Json.text(report.json()) : report.table());
      return Main.FINE;
    }
    List<Subject> subjects = distinctSubjects(source, Block::design);
    int threads = Runtime.getRuntime().availableProcessors();
    List<String> columns = new ArrayList<>(List.of("size", "Fmax (MHz)", "latency", "interval"));
    if (energy) {
      columns.add("energy (pJ)");
    }
    if (!json) {
      return Checked.each(
          this,
          subjects,
          threads,
          columns,
          subject -> {
            SynthesisReport report = measure(flow, subject.dut());
            return new Checked(Main.FINE, report.table(), report.row());
          });
    }
    List<JsonObject> reports =
        progress()
            .mapQuietly(
                "designs",
                subjects,
                threads,
                subject -> Failable.apply(dut -> measure(flow, dut), subject.dut()).json());
    out()
        .print(
            Json.text(
                subjects.get(0).isOneOfMany()
                    ? Json.array(reports, report -> report)
                    : reports.get(0)));
    return Main.FINE;
  }

  private void requireSense(Synthesis flow) {
    if (energy && flow.liberty().isEmpty()) {
      throw new SpecException(
          "--energy comes from a cell library; add --target asic --liberty FILE");
    }
    if (!energy && (data.hasSamples() || count != null)) {
      throw new SpecException("--count and your data apply only with --energy; add it");
    }
    if (data.hasSamples() && (count != null || source.project != null)) {
      throw new SpecException(
          count != null
              ? "your data is played whole; drop --count"
              : "your data is played on one design; give --rtl DIR in place of --project");
    }
    if (!data.hasSamples()) {
      data.requireUnused(this);
    }
  }

  private SynthesisReport measure(Synthesis flow, UnderTest dut) throws IOException {
    OptionalLong operations = count == null ? OptionalLong.empty() : OptionalLong.of(count);
    return flow.run(dut, energy ? Optional.of(Workload.usual(dut, operations)) : Optional.empty());
  }
}
