package org.dithergen.synth;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import org.dithergen.pack.BlockManifest;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.tools.Tool;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;

/**
 * What a design came to.
 *
 * @param cells how many there are of each type
 * @param area in the unit of the cell library
 */
public record SynthesisReport(
    UnderTest dut,
    Target target,
    SortedMap<String, Integer> cells,
    Optional<Placement> placement,
    OptionalDouble area,
    Optional<Timing> timing,
    Optional<Energy> energy) {
  private static final String LEFT_OUT =
      "wires, the clock tree and its skew, hold times, and the library's other corners";

  /** What became of timing it in a cell library. */
  public sealed interface Timing {}

  /**
   * A clock rate between registers on all ports.
   *
   * @param area of the design with the buffers and the larger gates that this rate needs
   */
  record Timed(String tool, double megahertz, OptionalDouble area) implements Timing {}

  record Untimed(String reason) implements Timing {}

  /**
   * The design on an iCE40 HX8K.
   *
   * @param megahertz in a {@link TimingFrame}, for each placement seed; none if that does not fit
   */
  public record Placement(int logicCells, List<Double> megahertz) {
    public OptionalDouble median() {
      return megahertz.stream()
          .mapToDouble(Double::doubleValue)
          .sorted()
          .skip(megahertz.size() / 2)
          .findFirst();
    }
  }

  /**
   * The figure by which designs for this target are compared: logic cells, area, or LUTs plus
   * flip-flops.
   */
  public double size() {
    return placement
        .map(placed -> (double) placed.logicCells)
        .orElse(area.orElse(count(target.luts) + count(target.flipFlops)));
  }

  /** Between registers on all ports, if it could be timed. */
  public OptionalDouble megahertz() {
    return timing.orElse(null) instanceof Timed timed
        ? OptionalDouble.of(timed.megahertz)
        : placement.map(Placement::median).orElse(OptionalDouble.empty());
  }

  public String sizeUnit() {
    return placement.isPresent() ? "logic cells" : area.isPresent() ? "area" : "LUTs + flip-flops";
  }

  private int count(String types) {
    return cells.entrySet().stream()
        .filter(cell -> cell.getKey().matches(types))
        .mapToInt(Map.Entry::getValue)
        .sum();
  }

  public String table() {
    Table table =
        new Table()
            .row("design", dut.title())
            .row("target", Words.of(target))
            .row("tool", Tool.YOSYS.version());
    table.row("cells", count(".*"));
    cells.forEach((type, count) -> table.row("  " + type, count));
    area.ifPresent(value -> table.row("area", Spelling.number(value, 8) + " (the library's unit)"));
    placement.ifPresent(
        placed -> {
          table.row("logic cells", placed.logicCells + " (HX8K, ct256)");
          OptionalDouble median = placed.median();
          table.row(
              "Fmax",
              median.isPresent()
                  ? median.getAsDouble()
                      + " MHz between registers on all ports (median of seeds 1-3: "
                      + placed.megahertz
                      + ")"
                  : "none: too large for the device, with registers on all ports");
        });
    if (timing.orElse(null) instanceof Timed timed) {
      table.row(
          "Fmax", timed.megahertz + " MHz between registers on all ports (" + timed.tool + ")");
      timed.area.ifPresent(
          value ->
              table.row(
                  "  its area", Spelling.number(value, 8) + ", as mapped again with buffers"));
      table.row("  leaves out", LEFT_OUT);
    } else if (timing.orElse(null) instanceof Untimed untimed) {
      table.row("Fmax", "none: " + untimed.reason);
    }
    if (dut instanceof DesignUnderTest block) {
      String most = block.usualInterval() < block.interval() ? "at most " : "";
      table.row(
          "cycles",
          most + block.interval() + " for each operation; latency " + most + block.latency());
    }
    energy.ifPresent(measured -> measured.addTo(table, megahertz()));
    return table.toString();
  }

  /**
   * Its size, its clock rate, its latency, its interval and any energy, for a table of many
   * designs.
   */
  public List<String> row() {
    List<String> cells = new ArrayList<>();
    cells.add(Spelling.number(size(), 8) + " " + sizeUnit());
    cells.add(Spelling.number(megahertz().orElse(Double.NaN), 4));
    if (dut instanceof DesignUnderTest block) {
      cells.addAll(List.of(String.valueOf(block.latency()), String.valueOf(block.interval())));
    } else if (energy.isPresent()) {
      cells.addAll(List.of("", ""));
    }
    energy.ifPresent(measured -> cells.add(Spelling.number(measured.each(), 4)));
    return cells;
  }

  public JsonObject json() {
    JsonObject root = new JsonObject();
    root.addProperty("formatVersion", 1);
    root.addProperty("name", dut.rtl().name());
    if (dut instanceof DesignUnderTest block) {
      root.addProperty("block", block.design().block().name());
      root.add("parameters", BlockManifest.parameters(block.design()));
    }
    root.addProperty("target", Words.of(target));
    root.addProperty("tool", Tool.YOSYS.version());
    root.addProperty("totalCells", count(".*"));
    root.add("cells", new Gson().toJsonTree(cells));
    if (target != Target.ASIC) {
      root.addProperty("luts", count(target.luts));
      root.addProperty("flipFlops", count(target.flipFlops));
    }
    area.ifPresent(value -> root.addProperty("area", value));
    placement.ifPresent(placed -> root.addProperty("logicCells", placed.logicCells));
    megahertz().ifPresent(value -> root.addProperty("fmaxMHz", value));
    placement.ifPresent(
        placed -> root.add("fmaxMHzBySeed", new Gson().toJsonTree(placed.megahertz)));
    if (timing.orElse(null) instanceof Timed timed) {
      timed.area.ifPresent(value -> root.addProperty("areaAtFmax", value));
      root.addProperty("fmaxLeavesOut", LEFT_OUT);
    } else if (timing.orElse(null) instanceof Untimed untimed) {
      root.addProperty("noFmax", untimed.reason);
    }
    if (dut instanceof DesignUnderTest block) {
      root.addProperty("latency", block.latency());
      root.addProperty("interval", block.interval());
    }
    energy.ifPresent(measured -> root.add("energy", measured.json()));
    return root;
  }
}
