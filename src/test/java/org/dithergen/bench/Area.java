package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.sim.Simulator;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Target;
import org.dithergen.testing.Designs;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;

/** The tables of docs/results/area.md: all, or those that the arguments name. */
public final class Area {
  private static final Synthesis ICE40 = new Synthesis(Target.ICE40, Optional.empty());
  private static final Synthesis ASIC =
      new Synthesis(
          Target.ASIC, Optional.of(Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")));

  private Area() {}

  private record Row(String line, SynthesisReport ice40, SynthesisReport asic) {
    /** Without the ASIC flow, both reports are for iCE40. */
    static Row of(String line, boolean asic) {
      try {
        DesignUnderTest dut = DesignUnderTest.of(Designs.of(line));
        SynthesisReport ice40 = ICE40.run(dut);
        return new Row(line, ice40, asic ? ASIC.run(dut) : ice40);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    String megahertz() {
      return Spelling.number(ice40.placement().orElseThrow().median().orElse(Double.NaN), 3);
    }

    String title() {
      return line.replaceAll(" (length|bits|rows|cols)=\\d+|scheme=", "").replace("width=", "W = ");
    }
  }

  private static List<Row> rows(String... patterns) {
    return rows(true, patterns);
  }

  private static List<Row> rows(boolean asic, String... patterns) {
    return new Progress(new PrintWriter(System.err), false)
        .map("synthesis", Designs.expand(patterns).toList(), 2, line -> Row.of(line, asic));
  }

  public static void main(String[] arguments) {
    Map<String, Runnable> tables = new LinkedHashMap<>();
    tables.put("cores", Area::cores);
    tables.put("rounders", Area::rounders);
    tables.put("options", Area::options);
    tables.put("converters", Area::converters);
    tables.put("stages", Area::stages);
    tables.put("control", Area::control);
    tables.put("arrays", Area::arrays);
    tables.put("signals", Area::signals);
    if (!tables.keySet().containsAll(List.of(arguments))) {
      System.err.println("name some of " + tables.keySet() + ", or none for all");
      System.exit(2);
    }
    (arguments.length == 0 ? tables.keySet() : List.of(arguments))
        .forEach(name -> tables.get(name).run());
  }

  private static void cores() {
    Table cores =
        new Table()
            .row(
                "design",
                "logic cells",
                "MHz",
                "ASIC µm²",
                "cycles",
                "RMS error (pulses)",
                "bias bound (pulses)");
    for (Row row :
        rows(
            "multiplier scheme={systematic,dither,sobol,deterministic,stochastic} width={8,16} length=256",
            "binary-multiplier width={8,16}",
            "averager scheme={systematic,dither,sobol,deterministic,stochastic} width=16 length=256")) {
      double error =
          Math.sqrt(Designs.verify(row.line, Simulator.VERILATOR, 70_000).errors().mse());
      String bias = Spelling.number(Designs.of(row.line).bounds().map(Bounds::bias).orElse(0.0), 2);
      cores.row(
          row.title(),
          (int) row.ice40.size(),
          row.megahertz(),
          (int) row.asic.size(),
          ((DesignUnderTest) row.ice40.dut()).interval(),
          Spelling.number(error, 2),
          bias);
    }
    System.out.println(cores.markdown());
  }

  private static void rounders() {
    Table rounders =
        new Table()
            .row(
                "design",
                "logic cells",
                "MHz",
                "ASIC µm²",
                "cells / stochastic",
                "area / stochastic");
    List<Row> all =
        rows(
            "rounder {width=16 bits=8 length=256,width=16 bits=4 length=64,width=20 bits=4 length=256} scheme={stochastic,systematic,systematic order=shuffled,systematic order=nested,feedback,dither,dither order=shuffled,nearest,nearest-even}");
    for (Row row : all) {
      Row base = all.get(all.indexOf(row) / 9 * 9);
      rounders.row(
          row.line
              .replaceAll(
                  "rounder width=(.*) bits=(.*) length=(.*) scheme=", "W = $1, K = $2, N = $3, ")
              .replace(" order=", ", "),
          (int) row.ice40.size(),
          row.megahertz(),
          (int) row.asic.size(),
          Spelling.number(row.ice40.size() / base.ice40.size(), 3),
          Spelling.number(row.asic.size() / base.asic.size(), 3));
    }
    System.out.println(rounders.markdown());
  }

  private static void options() {
    Table options =
        new Table()
            .row(
                "scheme",
                "alone",
                "each further lane",
                "a million channels",
                "R = 4, mode a",
                "R = 4, mode c",
                "AXI4-Stream top");
    for (String scheme :
        List.of(
            "stochastic",
            "systematic",
            "systematic order=shuffled",
            "systematic order=nested",
            "feedback",
            "dither",
            "dither order=shuffled")) {
      // Feedback's RAM for a million fits no iCE40.
      int channels = scheme.equals("feedback") ? 4096 : 1_000_000;
      List<Row> rows =
          rows(
              false,
              "rounder scheme="
                  + scheme
                  + " {lanes=1,lanes=17,channels="
                  + channels
                  + ",random-bits=4 stochastic-mode=a,random-bits=4,interface=axis}");
      List<String> cells = new ArrayList<>(List.of(scheme.replace(" order=", ", ")));
      rows.forEach(row -> cells.add((int) row.ice40.size() + " at " + row.megahertz()));
      cells.set(2, Spelling.number((rows.get(1).ice40.size() - rows.get(0).ice40.size()) / 16, 2));
      options.row(cells);
    }
    System.out.println(options.markdown());
  }

  private static void converters() {
    Table table =
        new Table()
            .row(
                "scheme",
                "fp32 → bf16",
                "bf16 → e4m3",
                "fp32 → e4m3",
                "`mx`, bf16 → e2m1",
                "`mx`, fp32 → e4m3",
                "`nvfp4` from bf16");
    for (String scheme :
        List.of(
            "stochastic entropy=port stochastic-mode=a",
            "stochastic entropy=port",
            "stochastic",
            "systematic order=stride",
            "systematic",
            "feedback",
            "dither",
            "nearest-even",
            "nearest",
            "toward-zero")) {
      table.row(
          Stream.concat(
                  Stream.of("`" + scheme.replaceAll("(\\S+)=", "--$1 ") + "`"),
                  rows(
                          "converter from={fp32 to=bf16,bf16 to=e4m3,fp32 to=e4m3} scheme="
                              + scheme,
                          "mx from={bf16 to=e2m1,fp32 to=e4m3} scheme=" + scheme,
                          "nvfp4 from=bf16 scheme=" + scheme)
                      .stream()
                      .map(
                          row ->
                              (int) row.ice40.size()
                                  + " at "
                                  + row.megahertz()
                                  + (row.line.startsWith("converter")
                                      ? "; " + (int) row.asic.size()
                                      : "")))
              .toList());
    }
    System.out.println(table.markdown());
  }

  private static void stages() {
    Table table =
        new Table()
            .row(
                "design", "default", "S = 1", "S = 2", "S = 3", "S = 4", "S = 5", "S = 6", "S = 8");
    for (String design :
        List.of(
            "rounder scheme=dither width=16 bits=8",
            "rounder scheme=dither width=16 bits=4 length=64",
            "rounder scheme=dither width=20 bits=4",
            "converter to=bf16",
            "converter from=bf16 to=e4m3",
            "converter to=e4m3",
            "converter from=int32 to=bf16",
            "converter to=int8",
            "mx from=bf16 to=e2m1",
            "nvfp4 from=bf16")) {
      List<String> cells =
          new ArrayList<>(
              List.of("`" + design.replaceAll("(\\S+)=", "--$1 ").replace("--length", "-N") + "`"));
      rows(false, design, design + " stages={1,2,3,4,5,6,8}")
          .forEach(row -> cells.add((int) row.ice40.size() + " at " + row.megahertz()));
      table.row(cells);
    }
    System.out.println(table.markdown());
  }

  private static void arrays() {
    Table arrays =
        new Table()
            .row(
                "design",
                "logic cells a cell",
                "µm² a cell",
                "cycles a vector",
                "cells / binary",
                "area / binary");
    List<Row> grids =
        rows(
            "binary-outer width=8 rows=16 cols=16",
            "outer scheme={systematic,dither} width=8 rows=16 cols=16 length=256");
    for (Row row : grids) {
      arrays.row(
          row.title(),
          Spelling.number(row.ice40.size() / 256, 3),
          Spelling.number(row.asic.size() / 256, 3),
          ((DesignUnderTest) row.ice40.dut()).interval(),
          Spelling.number(row.ice40.size() / grids.get(0).ice40.size(), 2),
          Spelling.number(row.asic.size() / grids.get(0).asic.size(), 2));
    }
    System.out.print(arrays.markdown());
  }

  /** What each option for control at run time adds to a design. */
  private static void control() {
    Table table = new Table().row("design", "option", "without it", "with it", "ASIC µm² more");
    for (String pair :
        List.of(
            "rounder scheme=stochastic, reseed=true",
            "rounder scheme=systematic, reseed=true",
            "converter, reseed=true",
            "converter scheme=stochastic lanes=16, reseed=true",
            "multiplier scheme=systematic width=8, reseed=true",
            "rounder scheme=systematic, channels=port",
            "converter, channels=port",
            "rounder scheme=feedback, channels=port max-channels=256",
            "mx, packets=true")) {
      List<String> parts = List.of(pair.split(", "));
      List<Row> both = rows(parts.get(0), pair.replace(",", ""));
      List<String> cells = new ArrayList<>();
      parts.forEach(
          part ->
              cells.add("`" + part.replaceAll("([\\w-]+)=", "--$1 ").replace(" true", "") + "`"));
      both.forEach(row -> cells.add((int) row.ice40.size() + " at " + row.megahertz()));
      cells.add(String.valueOf((int) (both.get(1).asic.size() - both.get(0).asic.size())));
      table.row(cells);
    }
    System.out.println(table.markdown());
  }

  private static void signals() {
    Table table = new Table().row("design", "logic cells", "block RAMs", "MHz", "cycles a sample");
    for (Row row :
        rows(
            false,
            "shaper channels=2 shaping={0,1,2,4,hearing rate=48000}",
            "shaper shaping=2 {channels=2 mute-silence=true,channels=2 interface=axis,channels=64}",
            "frc width=10 bits=8{, mask=strides, full-scale=true, interface=axis}",
            "frc {width=10 bits=6,width=12 bits=6}")) {
      table.row(
          "`" + row.line.replaceAll("(\\S+)=", "--$1 ").replace(" true", "") + "`",
          (int) row.ice40.size(),
          row.ice40.cells().getOrDefault("SB_RAM40_4K", 0),
          row.megahertz(),
          ((DesignUnderTest) row.ice40.dut()).interval());
    }
    System.out.println(table.markdown());
  }
}
