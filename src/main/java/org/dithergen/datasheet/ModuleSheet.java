package org.dithergen.datasheet;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.PortMap;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.TransactionCheck;
import org.dithergen.sim.driver.Episode;
import org.dithergen.text.Table;
import org.dithergen.verify.Golden;
import org.dithergen.verify.MeasuredTiming;
import org.dithergen.verify.ModuleUnderTest;

/**
 * The datasheet of a user's own module: what its netlist says, and what a simulation of it shows.
 */
public final class ModuleSheet {
  /** The diagram goes on until each output has given so many beats. */
  private static final int SHOWN_BEATS = 2;

  private static final int SHOWN_CYCLES = 8;
  private static final long MOST_CYCLES = 50_000;

  private final Module own;
  private final ModuleUnderTest dut;
  private final Module top;
  private final Page page;

  private ModuleSheet(Module own, ModuleUnderTest dut) {
    this.own = own;
    this.dut = dut;
    this.top = dut.rtl().top();
    this.page = new Page(top, dut.rtl().reset(), " from a module that is described in Java.");
  }

  /**
   * Writes the page.
   *
   * @param own the module, without any AXI4-Stream top
   * @param timing as {@link #timing} gives it
   */
  public static String of(Module own, ModuleUnderTest dut, Optional<MeasuredTiming> timing) {
    return new ModuleSheet(own, dut).write(timing);
  }

  /**
   * How the netlist takes its vectors at full rate; nothing if it cannot be run, or a check fails.
   */
  public static Optional<MeasuredTiming> timing(ModuleUnderTest dut) {
    Module top = dut.rtl().top();
    if (top.containsOutsideVerilog() || dut.streams().isEmpty()) {
      return Optional.empty();
    }
    TransactionCheck check =
        new TransactionCheck(top, dut.vectors(1), dut.held(), dut.hangsAfter());
    try (Simulation simulation = dut.rtl().testbench(Simulator.BUILTIN, 1).start()) {
      return Optional.of(
          MeasuredTiming.of(
              check.play(
                  simulation,
                  Episode.Stalls.NONE,
                  dut.hasModel() ? 0 : mostCycles(top) / 16,
                  mostCycles(top)),
              0));
    } catch (MismatchError failedCheck) {
      return Optional.empty();
    }
  }

  private static long mostCycles(Module top) {
    return Math.max(
        ExampleRun.FEWEST_CYCLES,
        Math.min(MOST_CYCLES, ExampleRun.affordableCycles(top, top.ports().size())));
  }

  private String write(Optional<MeasuredTiming> timing) {
    Optional<Trace> trace = timing.flatMap(this::trace);
    page.section(
        "Ports",
        PortTable.of(top, dut.rtl().reset(), Map.of()) + rules() + (dut.axi() ? fields() : ""));
    page.instantiation();
    page.section(
        "Timing",
        dut.streams().isEmpty()
            ? cycles()
            : timing.isPresent() && trace.isPresent()
                ? timing(timing.get(), trace.get())
                : top.containsOutsideVerilog()
                    ? "There is no diagram, since hand-written Verilog is not simulated when a package is written.\n"
                    : "There is no diagram, since a check fails on these inputs; `verify` shows which.\n");
    page.paths();
    page.section(
        "Reset",
        top.isResettable()
            ? page.resetRule()
                + "\nIt is needed once after power-up, and leaves any RAM as it is.\n"
                + (dut.axi() ? page.inReset(true) : "")
                + trace.map(page::afterReset).orElse("")
            : "");
    page.section("What is expected of it", expected());
    return page.finish();
  }

  private Optional<Trace> trace(MeasuredTiming timing) {
    ExampleRun run =
        new ExampleRun(
            dut.vectors(1),
            dut.held(),
            false,
            stream -> stream.isOpen() ? SHOWN_BEATS : Math.min(SHOWN_BEATS, stream.words().size()));
    try {
      return Optional.of(
          run.trace(top, dut.rtl().reset(), timing.cycles() + ExampleRun.FEWEST_CYCLES));
    } catch (MismatchError failedCheck) {
      return Optional.empty();
    }
  }

  private String rules() {
    StringBuilder text = new StringBuilder();
    String waiting =
        Page.valids(top.channels().stream().filter(channel -> channel.ready().isPresent()));
    text.append(waiting.isEmpty() ? "" : page.handshakeRule(waiting) + "\n");
    for (Channel channel : top.channels()) {
      if (channel.ready().isEmpty()) {
        text.append(
            "`%s` is high %s, and there is no ready.\n"
                .formatted(
                    channel.valid().name(),
                    channel.burst() == 1
                        ? "in each cycle that carries a beat"
                        : "for " + channel.burst() + " beats in a row"));
      }
    }
    return text.isEmpty() ? "" : "\n" + text;
  }

  private String fields() {
    Map<Port, PortMap.Place> places = new LinkedHashMap<>();
    dut.streams().stream()
        .flatMap(stream -> stream.fields().stream())
        .filter(field -> field.port().name().endsWith("_tdata"))
        .forEach(
            field ->
                places.put(
                    field.asPort(), new PortMap.Place(field.port(), field.lsb(), field.shape())));
    return PortTable.fields(
        own,
        List.copyOf(places.keySet()),
        port -> requireNonNull(places.get(port)),
        port -> port.shape().toString());
  }

  private String timing(MeasuredTiming timing, Trace trace) {
    Table table =
        new Table().row("simulated with no stalls; other inputs may take longer", "cycles");
    timing
        .latency()
        .ifPresent(
            latency ->
                table.row("from the first beat in, or the reset, to the first beat out", latency));
    table.row(
        "the longest wait for a beat, from the one before or from the reset", timing.longestWait());
    return table.markdown()
        + "\n"
        + TimingDiagram.of(
            dut.golden().hasStimulus() ? "The first stored beats" : "Random beats",
            top.channels().stream()
                .anyMatch(channel -> !channel.isInput() && channel.ready().isPresent()),
            trace,
            Map.of(),
            "not every output had come");
  }

  private String cycles() {
    if (!dut.hasModel()) {
      return "";
    }
    Table table =
        new Table()
            .row(
                Stream.concat(
                        Stream.of("cycle"),
                        top.ports().stream().map(port -> "`" + port.name() + "`"))
                    .toList());
    List<Map<Port, BigInteger>> cycles = dut.cycles(1).cycles();
    for (int cycle = 0; cycle < Math.min(SHOWN_CYCLES, cycles.size()); cycle++) {
      Map<Port, BigInteger> values = cycles.get(cycle);
      table.row(
          Stream.concat(
                  Stream.of(String.valueOf(cycle)),
                  top.ports().stream().map(port -> Objects.toString(values.get(port), "-")))
              .toList());
    }
    return "The first cycles after a reset, as the model has them. A dash is a value that it leaves open.\n\n"
        + table.markdown();
  }

  private String expected() {
    Golden golden = dut.golden();
    StringBuilder text =
        new StringBuilder(
            dut.hasModel()
                ? "The package stores a stimulus and the model's answers: %s in all.\n"
                    .formatted(
                        Wording.count(golden.beats(), dut.streams().isEmpty() ? "cycle" : "beat"))
                : "The package has no model, so no data is compared. The inputs are %s.\n"
                    .formatted(golden.hasStimulus() ? "stored" : "random"));
    golden
        .transactions()
        .tags()
        .forEach(
            (stream, tag) ->
                text.append(
                    "The beats of `%s` keep their order only among those with the same `%s`.\n"
                        .formatted(stream, tag)));
    golden
        .held()
        .forEach((port, value) -> text.append("`%s` is held at %s.\n".formatted(port, value)));
    golden
        .settled()
        .forEach((port, value) -> text.append("`%s` ends at %s.\n".formatted(port, value)));
    return text.toString();
  }
}
