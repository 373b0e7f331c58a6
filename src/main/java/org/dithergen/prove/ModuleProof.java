package org.dithergen.prove;

import static org.dithergen.hdl.Signal.mux;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.sim.StreamFields;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.ModuleUnderTest;

/**
 * Proves a user's own module: its checks, the rules of its streams, and that it keeps taking beats.
 */
final class ModuleProof {
  /** For how long a run must be able to keep the assumptions. */
  private static final int KEPT_CYCLES = 100;

  /** The longest wait that is not called a hang, unless the user or a simulation says more. */
  private static final int USUAL_PATIENCE = 128;

  private static final String SURVIVES = "survives";

  private final ModuleUnderTest dut;
  private final ProofBench bench;
  private final List<ProofBench.Offer> offers = new ArrayList<>();
  private final List<ProofBench.Sink> sinks = new ArrayList<>();
  private final List<ProofBench.Property> rules = new ArrayList<>();

  /** The same property with ever longer waits. */
  private final List<ProofBench.Property> progress = new ArrayList<>();

  /** By what they say, the outputs of the bench that some run must set. */
  private final Map<String, String> possible = new LinkedHashMap<>();

  ModuleProof(ProofBench bench, ModuleUnderTest dut) {
    this.dut = dut;
    this.bench = bench;
    Map<Port, BigInteger> held = dut.held();
    for (Port port : dut.rtl().top().plainPorts()) {
      if (port.isInput()) {
        bench.dut.connect(
            port.name(),
            held.containsKey(port)
                ? bench.m.constant(port.shape(), held.get(port))
                : bench.free(port));
      }
    }
    for (StreamFields stream : dut.streams()) {
      if (stream.isInput()) {
        offers.add(bench.source(stream.channel(), (port, any, last) -> any));
      } else {
        sinks.add(bench.sink(stream.channel()));
        watch("'" + stream.name() + "'", sinks.get(sinks.size() - 1));
      }
    }
    if (dut.axi()) {
      rules.add(bench.quietAfterReset(offers, sinks));
    }
    addProgress();
    addSurvival();
  }

  private void watch(String name, ProofBench.Sink sink) {
    String output = "rule" + sinks.size();
    int burst = sink.channel().burst();
    if (sink.channel().ready().isPresent()) {
      rules.add(
          bench.holds(output, "valid and data of " + name + " hold until the transfer", sink));
    } else if (burst > 1) {
      rules.add(
          bench.unbroken(
              output,
              "%s comes in unbroken runs of %s beats".formatted(name, burst),
              sink,
              bench.slot(output, sink),
              bench.m.constant(1, 0)));
    } else {
      bench.m.output(output, sink.valid());
      possible.put(name + " gives a beat", output);
    }
  }

  private void addProgress() {
    Optional<Signal> granted =
        offers.stream()
            .filter(offer -> offer.channel().ready().isPresent())
            .map(ProofBench.Offer::ready)
            .reduce(Signal::or);
    if (granted.isEmpty()) {
      return;
    }
    Signal asked =
        Stream.concat(
                offers.stream().map(ProofBench.Offer::valid),
                sinks.stream().map(sink -> sink.stalled().not()))
            .reduce(Signal::and)
            .orElseThrow();
    String text =
        "while no output is held up, "
            + (offers.size() == 1
                ? "an offered beat is"
                : "one of the beats that all inputs offer is")
            + " taken within %s cycles";
    int most =
        (int)
            Math.min(
                Proof.MOST_CYCLES,
                dut.patience().orElse(Math.max(USUAL_PATIENCE, 4 * dut.longestWait())));
    for (int limit = (int) dut.longestWait() + 2; limit < most; limit *= 4) {
      progress.add(bench.grantedWithin("moves" + limit, text, limit, asked, granted.get()));
    }
    progress.add(bench.grantedWithin("moves" + most, text, most, asked, granted.get()));
  }

  /**
   * High once a run has lasted, and has offered a beat on every input and a ready on every output.
   */
  private void addSurvival() {
    ModuleBuilder m = bench.m;
    Signal age =
        m.feedback(
            "age", Shape.bitsFor(KEPT_CYCLES), now -> mux(now.eq(KEPT_CYCLES), now, now.add(1)));
    m.output(
        SURVIVES,
        Stream.concat(
                offers.stream().map(ProofBench.Offer::valid),
                sinks.stream().map(ProofBench.Sink::ready))
            .map(event -> m.feedback("seen", 1, event::or))
            .reduce(age.eq(KEPT_CYCLES), Signal::and));
  }

  List<Proof.Finding> run(Prover prover, CheckWires checks) throws IOException {
    if (checks.uses().stream().allMatch(CheckWires.Use::isAssumed)
        && rules.isEmpty()
        && progress.isEmpty()
        && possible.isEmpty()) {
      throw new SpecException(
          dut.rtl().name()
              + " has no handshake, assertion or cover, so there is nothing to prove; state one with assertThat()");
    }
    List<Proof.Finding> findings = new ArrayList<>();
    dut.golden()
        .held()
        .forEach(
            (port, value) ->
                findings.add(
                    new Proof.Finding(port + " is held at " + value, Proof.Verdict.ASSUMED)));
    if (!prover.assumed().isEmpty()) {
      ModelChecker.Reach survives = survives(prover);
      if (survives.never()) {
        return contradiction(prover);
      }
      prover
          .assumed()
          .forEach(use -> findings.add(new Proof.Finding(use.toString(), Proof.Verdict.ASSUMED)));
      findings.add(reached("a run keeps the assumptions, and uses every stream", survives));
    }
    int depth = (int) Math.max(32, 2 * dut.longestWait() + 8);
    for (CheckWires.Use use : checks.uses()) {
      if (use.check().kind() != Check.Kind.COVER && !use.isAssumed()) {
        findings.add(prover.never(use.toString(), "!" + checks.condition(use), depth));
      }
    }
    for (ProofBench.Property rule : rules) {
      findings.add(prover.decide(rule, depth));
    }
    for (int index = 0; index < progress.size(); index++) {
      ProofBench.Property wait = progress.get(index);
      if (index + 1 == progress.size()
          || prover.reach(wait.broken(), wait.span() + 16).cycles().isEmpty()) {
        findings.add(prover.decide(wait, depth));
        break;
      }
    }
    checks.uses().stream()
        .filter(use -> use.check().kind() == Check.Kind.COVER)
        .forEach(use -> possible.put(use.toString(), checks.condition(use)));
    for (Map.Entry<String, String> cover : possible.entrySet()) {
      findings.add(
          reached(cover.getKey(), prover.reach(cover.getValue(), ModelChecker.QUICK_CYCLES)));
    }
    return findings;
  }

  private static ModelChecker.Reach survives(Prover prover) throws IOException {
    return prover.reach(SURVIVES, KEPT_CYCLES + 8);
  }

  /** Drops each assumption that the contradiction does not need. */
  private static List<Proof.Finding> contradiction(Prover prover) throws IOException {
    List<CheckWires.Use> needed = prover.assumed();
    for (CheckWires.Use use : prover.assumed()) {
      List<CheckWires.Use> others = needed.stream().filter(other -> !other.equals(use)).toList();
      if (!others.isEmpty() && survives(prover.assuming(others)).never()) {
        needed = others;
      }
    }
    List<Proof.Finding> findings = new ArrayList<>();
    needed.forEach(
        use -> findings.add(new Proof.Finding(use.toString(), Proof.Verdict.CONTRADICTORY)));
    findings.add(
        new Proof.Finding(
            "anything: no run of %s cycles that uses every stream keeps %s"
                .formatted(
                    KEPT_CYCLES,
                    needed.size() == 1 ? "that assumption" : "those assumptions together"),
            Proof.Verdict.NOT_TRIED));
    return findings;
  }

  private static Proof.Finding reached(String text, ModelChecker.Reach reach) {
    return new Proof.Finding(
        text,
        reach.cycles().isPresent()
            ? Proof.Verdict.REACHED
            : reach.never() ? Proof.Verdict.UNREACHABLE : Proof.Verdict.UNDECIDED,
        reach.cycles().orElse(0),
        "");
  }
}
