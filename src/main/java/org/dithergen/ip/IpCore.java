package org.dithergen.ip;

import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.data.InputException;
import org.dithergen.hdl.Label;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.IpPackage;
import org.dithergen.prove.Proof;
import org.dithergen.prove.ProofReport;
import org.dithergen.prove.Solvers;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.StreamFields;
import org.dithergen.sim.ToolException;
import org.dithergen.sim.Transactions;
import org.dithergen.sim.driver.Pins;
import org.dithergen.spec.Limits;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.Target;
import org.dithergen.verify.Disagreement;
import org.dithergen.verify.Golden;
import org.dithergen.verify.ModuleUnderTest;
import org.dithergen.verify.Rtl;
import org.dithergen.verify.Verifier;
import org.dithergen.verilog.Reset;

/**
 * A module of your own with what is expected of it, ready to be written as a package, verified,
 * proved and synthesized.
 *
 * <pre>{@code
 * IpCore core = IpCore.of(adder).model(inputs, in -> Beat.of("sum", in.get("a") + in.get("b")));
 * core.prove();
 * core.write(Path.of("target/ip"));
 * }</pre>
 *
 * <p>Each setter changes this object and returns it. One that is given something that does not suit
 * the module throws an {@link IllegalArgumentException} that names its caller's line.
 */
public final class IpCore {
  private final Module module;
  private Golden golden = Golden.none();
  private Optional<String> givenAt = Optional.empty();
  private Optional<Reset> reset = Optional.empty();
  private Optional<AxiTop> axi = Optional.empty();
  private OptionalLong patience = OptionalLong.empty();
  private Optional<Path> waveform = Optional.empty();

  private IpCore(Module module) {
    this.module = module;
  }

  /** Starts with no model, the module's own ports, and a synchronous active-high reset. */
  public static IpCore of(Module module) {
    return new IpCore(module);
  }

  /**
   * Gives the stimulus and the model of a module with one stream in and one out, which answers each
   * beat with one beat. For a module with no stream, an input is one cycle's inputs from a reset
   * on, and its answer has those outputs that are known just before that cycle's clock edge.
   *
   * @param model called once for each input, in order, at once
   */
  public IpCore model(List<Beat> inputs, UnaryOperator<Beat> model) {
    return checked(
        () -> {
          if (inputs.isEmpty()) {
            throw new IllegalArgumentException(
                "there is nothing to check; give at least one input");
          } else if (module.channels().isEmpty()) {
            expect(
                new Transactions(),
                inputs.stream().map(input -> cycle(input, model.apply(input))).toList());
          } else {
            expect(Transactions.answering(module, inputs, model), List.of());
          }
        });
  }

  private Beat cycle(Beat inputs, Beat outputs) {
    inputs
        .asMap()
        .keySet()
        .forEach(
            name ->
                Pins.find(module.ports().stream().filter(Port::isInput).toList(), "input", name));
    outputs
        .asMap()
        .keySet()
        .forEach(
            name ->
                Pins.find(
                    module.ports().stream().filter(port -> !port.isInput()).toList(),
                    "output",
                    name));
    Map<String, BigInteger> both = new LinkedHashMap<>(inputs.asMap());
    both.putAll(outputs.asMap());
    return Beat.of(both);
  }

  /**
   * Gives the beats of any streams, as they are now. If they expect nothing at all, they are a
   * stimulus with no model.
   */
  public IpCore transactions(Transactions beats) {
    Transactions copy = new Transactions();
    beats.sent().forEach((stream, all) -> all.forEach(beat -> copy.send(stream, beat)));
    beats.expected().forEach((stream, all) -> all.forEach(beat -> copy.expect(stream, beat)));
    beats.tags().forEach(copy::interleave);
    return checked(() -> expect(copy, List.of()));
  }

  private void expect(Transactions transactions, List<Beat> cycles) {
    adopt(new Golden(transactions, cycles, golden.held(), golden.settled()));
    givenAt = Optional.of(caller());
  }

  /**
   * Fixes an input that belongs to no stream, in simulations and proofs; otherwise it may be
   * anything.
   */
  public IpCore hold(String input, BigInteger value) {
    return checked(
        () ->
            adopt(
                new Golden(
                    golden.transactions(),
                    golden.cycles(),
                    with(golden.held(), input, value),
                    golden.settled())));
  }

  /** Expects a value of an output that belongs to no stream, once all the beats are through. */
  public IpCore endsAt(String output, BigInteger value) {
    return checked(
        () ->
            adopt(
                new Golden(
                    golden.transactions(),
                    golden.cycles(),
                    golden.held(),
                    with(golden.settled(), output, value))));
  }

  /** Chooses the kind of reset. */
  public IpCore reset(Reset style) {
    return checked(
        () -> {
          requireAxiReset(axi.isPresent(), style);
          reset = Optional.of(style);
        });
  }

  /**
   * Puts the module behind AXI4-Stream ports, with an active-low reset. A stream's one-bit port
   * {@code last} or {@code NAME_last} becomes its tlast, and its other data ports its tdata.
   */
  public IpCore axiStream() {
    return checked(
        () -> {
          reset.ifPresent(style -> requireAxiReset(true, style));
          axi = Optional.of(AxiTop.around(module));
        });
  }

  private static void requireAxiReset(boolean axi, Reset style) {
    if (axi && !style.isActiveLow()) {
      throw new IllegalArgumentException(
          "AXI's aresetn is active low; choose Reset.SYNC_LOW or ASYNC_LOW, or drop axiStream()");
    }
  }

  /**
   * Sets after how many cycles with no transfer the module counts as hung, in simulations and
   * proofs.
   */
  public IpCore patience(int cycles) {
    return checked(
        () ->
            patience =
                OptionalLong.of(Limits.require("the patience", cycles, 1, Integer.MAX_VALUE)));
  }

  /** Has a failed verification or proof write a VCD of its fault to this file. */
  public IpCore waveform(Path file) {
    waveform = Optional.of(file);
    return this;
  }

  /**
   * Writes the package, in place of any that is in the folder. A file of that one which was edited
   * is kept under another name, with a warning on standard error.
   *
   * @throws IllegalArgumentException if someone else's file is in the way, or a file that outside
   *     Verilog reads cannot be packed; nothing is written then
   */
  public void write(Path folder) {
    checked(
        () ->
            Failable.get(
                () -> {
                  GeneratedFolder.write(
                      IpPackage.files(module, withNetlist(golden), System.err::println),
                      folder,
                      System.err::println);
                  return folder;
                }));
  }

  /**
   * Does what {@code dithergen verify --rtl} does with the package, and returns its report.
   *
   * @throws AssertionError at the first wrong beat, broken rule or failed check
   */
  public String verify(Simulator simulator) {
    Verifier verifier =
        (simulator == Simulator.BUILTIN ? withNetlist(golden) : asPackaged())
            .verifier(simulator, 1, OptionalLong.empty());
    try {
      return "PASS " + module.name() + "\n" + verifier.run().table();
    } catch (Disagreement failure) {
      Optional<Path> file = waveform.filter(path -> failure.cycle() > 0);
      file.ifPresent(path -> verifier.repeatWithWaveform(failure, path));
      throw new AssertionError(
          failure.getMessage()
              + givenAt.map(line -> "; the beats are those of " + line).orElse("")
              + file.map(path -> "; see " + path).orElse(""),
          failure);
    }
  }

  /** As {@link #prove(Duration)}, with 30 seconds for each property. */
  public String prove() {
    return prove(Duration.ofSeconds(Proof.USUAL_SECONDS));
  }

  /**
   * Does what {@code dithergen prove --rtl} does with the package, and returns its report.
   *
   * @param limit how long the search for each property's proof may take
   * @throws AssertionError if a property is refuted or vacuous, a cover cannot be reached, or the
   *     assumptions contradict each other
   * @throws ToolException if Yosys is missing, or a property is not decided for all time within the
   *     limit
   */
  public String prove(Duration limit) {
    List<Proof.Finding> findings =
        Failable.get(
            () ->
                Proof.run(
                        asPackaged(),
                        Solvers.quiet((int) Math.max(1, Math.min(limit.toSeconds(), 100_000))))
                    .findings());
    String report =
        module.name()
            + "\n"
            + Failable.get(
                () ->
                    ProofReport.table(
                        findings,
                        number -> waveform.map(file -> ProofReport.beside(file, number))));
    if (findings.stream().anyMatch(Proof.Finding::fails)) {
      throw new AssertionError(report);
    } else if (findings.stream()
        .map(Proof.Finding::verdict)
        .anyMatch(List.of(Proof.Verdict.BOUNDED, Proof.Verdict.UNDECIDED)::contains)) {
      throw new ToolException(
          "the prover ran out of time; give it longer, or choose smaller sizes. " + report, null);
    }
    return report;
  }

  /** Maps the design to an FPGA with Yosys, as {@code dithergen synth} does. */
  public Area synthesize(Fpga family) {
    Target target =
        switch (family) {
          case ICE40 -> Target.ICE40;
          case XILINX -> Target.XILINX;
          case ECP5 -> Target.ECP5;
        };
    return new Area(
        Failable.get(() -> new Synthesis(target, Optional.empty()).run(withNetlist(golden))));
  }

  /** Maps the design to the cells of a Liberty file. */
  public Area synthesize(Path liberty) {
    return new Area(
        Failable.get(
            () -> new Synthesis(Target.ASIC, Optional.of(liberty)).run(withNetlist(golden))));
  }

  private void adopt(Golden values) {
    golden = withNetlist(values).golden();
  }

  private ModuleUnderTest withNetlist(Golden values) {
    Rtl rtl =
        new Rtl(
            axi.map(AxiTop::top).orElse(module),
            reset.orElse(axi.isPresent() ? Reset.SYNC_LOW : Reset.SYNC_HIGH),
            Optional.empty(),
            Path.of(""));
    return new ModuleUnderTest(
        rtl,
        axi.map(AxiTop::streams)
            .orElseGet(() -> module.channels().stream().map(StreamFields::of).toList()),
        values,
        patience,
        0,
        axi.isPresent());
  }

  private ModuleUnderTest asPackaged() {
    return IpPackage.asOpened(withNetlist(golden));
  }

  private static Map<String, BigInteger> with(
      Map<String, BigInteger> values, String port, BigInteger value) {
    Map<String, BigInteger> more = new LinkedHashMap<>(values);
    more.put(port, value);
    return more;
  }

  private IpCore checked(Runnable change) {
    try {
      change.run();
      return this;
    } catch (IllegalArgumentException | InputException e) {
      throw new IllegalArgumentException(caller() + ": " + e.getMessage(), e);
    }
  }

  private static String caller() {
    return Label.callerOf(IpCore.class.getName());
  }
}
