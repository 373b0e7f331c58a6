package org.dithergen.synth;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.synth.energy.GateNetlist;
import org.dithergen.synth.energy.LibertyException;
import org.dithergen.tools.Tool;
import org.dithergen.verify.Rtl;
import org.dithergen.verify.UnderTest;

/** Maps designs to one technology with Yosys, and times them with nextpnr or OpenSTA. */
public record Synthesis(Target target, Optional<Path> liberty) {
  private static final int SEEDS = 3;

  /** Several times what a full device takes; the router can circle for ever. */
  private static final Duration PLACEMENT_LIMIT = Duration.ofMinutes(10);

  /** What an HX8K has. */
  private static final Map<String, Integer> DEVICE =
      Map.of("ICESTORM_LC", 7680, "ICESTORM_RAM", 32);

  private static final Pattern UNMODELLED = Pattern.compile("RAMB.*|DP16KD|PDPW16KD|MULT18X18D");

  /**
   * What a RAM's spare bits leave: a write to an unknown address. It does nothing, but Verilator
   * fails on it.
   */
  private static final Pattern VOID_WRITE =
      Pattern.compile("(?m)^ *\\S+ ?\\[\\d+'hx+]\\S* <= .*;$");

  /** Refuses a cell library that is missing or has no use. */
  public Synthesis {
    if (liberty.isPresent() != (target == Target.ASIC)) {
      throw new SpecException(
          liberty.isPresent()
              ? "--liberty applies only to --target asic"
              : "--target asic needs your cell library: add --liberty FILE");
    }
  }

  public SynthesisReport run(UnderTest dut) throws IOException {
    return run(dut, Optional.empty());
  }

  /** With the energy of a workload, which needs a cell library. */
  public SynthesisReport run(UnderTest dut, Optional<Workload> workload) throws IOException {
    try (Yosys yosys = new Yosys(dut.rtl())) {
      String statistics = synthesize(yosys, dut);
      return new SynthesisReport(
          dut,
          target,
          cells(yosys),
          target == Target.ICE40 ? Optional.of(place(yosys, dut.rtl())) : Optional.empty(),
          area(statistics),
          target == Target.ASIC
              ? Optional.of(StaticTiming.of(yosys, dut.rtl(), top(netlist(yosys))))
              : Optional.empty(),
          workload.isPresent()
              ? Optional.of(energy(yosys, dut, workload.get()))
              : Optional.empty());
    }
  }

  private Energy energy(Yosys yosys, UnderTest dut, Workload workload) throws IOException {
    try {
      return Energy.measure(
          new GateNetlist(yosys.read("cells.lib"), top(netlist(yosys))), dut.rtl(), workload);
    } catch (LibertyException e) {
      throw new InputException(
          liberty.orElseThrow() + ": " + e.getMessage() + "; mend that, or drop --energy");
    }
  }

  /** From what Yosys's stat says, which has it only for a cell library. */
  static OptionalDouble area(String statistics) {
    Matcher area = Pattern.compile("Chip area for .*: *([\\d.]+)").matcher(statistics);
    return area.find()
        ? OptionalDouble.of(Double.parseDouble(area.group(1)))
        : OptionalDouble.empty();
  }

  /** The synthesized netlist, flattened with the simulation model of each of its cells. */
  public UnderTest netlist(UnderTest dut) throws IOException {
    try (Yosys yosys = new Yosys(dut.rtl())) {
      synthesize(yosys, dut);
      for (String cell : cells(yosys).keySet()) {
        if (UNMODELLED.matcher(cell).matches()) {
          throw new SpecException(
              "Yosys has no simulation model of "
                  + cell
                  + ", which this netlist uses; check it with --target ice40 or asic");
        }
      }
      // The ECP5 models of Yosys 0.69 include some of their files twice.
      String models =
          target == Target.ASIC
              ? "read_liberty -ignore_miss_func cells.lib"
              : "read_verilog -defer -nooverwrite -DNO_ICE40_DEFAULT_ASSIGNMENTS +/"
                  + Words.of(target)
                  + "/cells_sim.v";
      String name = dut.rtl().name();
      yosys.run(
          String.join(
              "\n",
              models,
              "read_verilog mapped.v",
              "hierarchy -check -top " + name,
              "proc",
              "flatten -wb",
              "opt_expr",
              "splitnets",
              "opt_clean -purge",
              "write_verilog -noattr flat.v"));
      return dut.withSources(
          Map.of(name + ".v", VOID_WRITE.matcher(yosys.read("flat.v")).replaceAll(";")));
    }
  }

  private String synthesize(Yosys yosys, UnderTest dut) throws IOException {
    List<String> script = new ArrayList<>(List.of(target.command + " -top " + dut.rtl().name()));
    if (liberty.isPresent()) {
      String library = Text.read(liberty.get());
      if (!Pattern.compile("\\blibrary\\s*\\(").matcher(library).find()) {
        throw new InputException(
            liberty.get() + ": this is not a Liberty file; give your cell library's .lib");
      }
      Files.writeString(yosys.folder().resolve("cells.lib"), library);
      script.addAll(
          List.of(
              "write_rtlil generic.il",
              "dfflibmap -liberty cells.lib",
              "abc -liberty cells.lib",
              "opt_clean -purge"));
    }
    script.add("tee -o stat.txt stat" + (liberty.isPresent() ? " -liberty cells.lib" : ""));
    // Later Yosys releases leave cells that only name a scope, which an older nextpnr refuses.
    script.addAll(
        List.of("delete t:$scopeinfo", "write_json mapped.json", "write_verilog -noattr mapped.v"));
    yosys.onDesign(String.join("\n", script));
    return yosys.read("stat.txt");
  }

  /** Counted from the netlist, whose format changes less between versions than the log's. */
  private static SortedMap<String, Integer> cells(Yosys yosys) throws IOException {
    SortedMap<String, Integer> counts = new TreeMap<>();
    for (JsonElement cell : top(netlist(yosys)).getAsJsonObject("cells").asMap().values()) {
      counts.merge(cell.getAsJsonObject().get("type").getAsString(), 1, Integer::sum);
    }
    return counts;
  }

  private static JsonObject netlist(Yosys yosys) throws IOException {
    return JsonParser.parseString(yosys.read("mapped.json")).getAsJsonObject();
  }

  private static JsonObject top(JsonObject netlist) {
    return netlist.getAsJsonObject("modules").asMap().values().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(module -> module.getAsJsonObject("attributes").has("top"))
        .findFirst()
        .orElseThrow();
  }

  /** The cells are those of the design alone, and the speed is that of it in a frame. */
  private static SynthesisReport.Placement place(Yosys yosys, Rtl rtl) throws IOException {
    Path folder = yosys.folder();
    int logicCells = used(folder, "mapped.json").applyAsInt("ICESTORM_LC");
    JsonObject framed = netlist(yosys);
    TimingFrame.addTo(top(framed), rtl.top().isClocked() ? rtl.top().clocking().clock() : "");
    Files.writeString(folder.resolve("framed.json"), framed.toString());
    ToIntFunction<String> count = used(folder, "framed.json");
    List<Double> megahertz = new ArrayList<>();
    if (DEVICE.entrySet().stream()
        .allMatch(limit -> count.applyAsInt(limit.getKey()) <= limit.getValue())) {
      for (int seed = 1; seed <= SEEDS; seed++) {
        nextpnr(folder, "framed.json", "--seed=" + seed)
            .getAsJsonObject("fmax")
            .asMap()
            .values()
            .stream()
            .findFirst()
            .ifPresent(
                clock ->
                    megahertz.add(
                        Math.round(clock.getAsJsonObject().get("achieved").getAsDouble() * 100)
                            / 100.0));
      }
    }
    return new SynthesisReport.Placement(logicCells, megahertz);
  }

  /** How many of each of the device's resources a netlist takes. */
  private static ToIntFunction<String> used(Path folder, String netlist) throws IOException {
    JsonObject used = nextpnr(folder, netlist, "--pack-only").getAsJsonObject("utilization");
    return kind -> used.getAsJsonObject(kind).get("used").getAsInt();
  }

  private static JsonObject nextpnr(Path folder, String netlist, String option) throws IOException {
    Tool.NEXTPNR_ICE40.run(
        folder,
        List.of(
            "--hx8k",
            "--package",
            "ct256",
            "--json",
            netlist,
            "--report",
            "report.json",
            "--timing-allow-fail",
            "-q",
            option),
        PLACEMENT_LIMIT);
    return JsonParser.parseString(Files.readString(folder.resolve("report.json")))
        .getAsJsonObject();
  }
}
