package org.dithergen.prove;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Invariants;
import org.dithergen.hdl.Module;
import org.dithergen.synth.Yosys;
import org.dithergen.verify.DesignUnderTest;

/**
 * Proves a block of the catalogue: by its invariants if it has any, and whatever is left by a
 * search for each property.
 */
final class BlockProof {
  private final DesignUnderTest dut;
  private final Solvers solvers;
  private final List<ProofBench.Property> properties;
  private final Module harness;
  private final int depth;

  BlockProof(DesignUnderTest dut, Solvers solvers) {
    this.dut = dut;
    this.solvers = solvers;
    ProofBench bench = new ProofBench(dut.rtl().top());
    properties = new BlockProperties(bench, dut, false).properties;
    harness = bench.m.build();
    depth = dut.latency() + 2 * dut.interval() + 4;
  }

  Proof.Result run() throws IOException {
    List<Proof.Finding> findings = new ArrayList<>();
    Induction.Outcome induction = Induction.Outcome.NOTHING;
    try (Yosys yosys = Proof.open(dut.rtl(), harness, false)) {
      Proof.requireFit(yosys, dut.rtl());
      Optional<Invariants> invariants = dut.design().invariants();
      if (invariants.isPresent()) {
        induction = induce(invariants.get());
      }
      if (induction.obstacle().isPresent() && induction.proved().isEmpty()) {
        Optional<Proof.Finding> fault = findFault(runs(yosys, induction));
        if (fault.isPresent()) {
          return new Proof.Result(List.of(fault.get()), Optional.empty());
        }
        induction = new Induction(dut, invariants.orElseThrow(), solvers).salvage();
      }
      findings.addAll(decide(runs(yosys, induction), induction.proved()));
    }
    dut.design()
        .claim()
        .flatMap(claim -> untried(claim.text(), claim.obstacle()))
        .ifPresent(findings::add);
    dut.design()
        .runClaim()
        .flatMap(claim -> untried(claim.text(), claim.obstacle()))
        .ifPresent(findings::add);
    // A broken design needs no word on its invariants.
    boolean refuted = findings.stream().anyMatch(Proof.Finding::fails);
    return new Proof.Result(
        findings,
        induction
            .obstacle()
            .filter(unused -> !refuted)
            .map(obstacle -> obstacle + "; prove fell back on searching, which needs small sizes"));
  }

  private static Optional<Proof.Finding> untried(String claim, Optional<String> obstacle) {
    return obstacle.map(
        designs ->
            new Proof.Finding(
                claim + " (that proof is for " + designs + ")", Proof.Verdict.NOT_TRIED));
  }

  /** Invariants that do not fit a folder still serve, if it behaves as the design's own Verilog. */
  private Induction.Outcome induce(Invariants invariants) throws IOException {
    Induction.Outcome direct = new Induction(dut, invariants, solvers).attempt();
    if (direct.obstacle().isEmpty() || dut.sources().isEmpty() || !Likeness.proved(dut, solvers)) {
      return direct;
    }
    return new Induction(dut.withOwnVerilog(), invariants, solvers).attempt();
  }

  private RandomRuns runs(Yosys yosys, Induction.Outcome induction) {
    int span = properties.stream().mapToInt(ProofBench.Property::span).max().orElse(0);
    return new RandomRuns(
        yosys,
        new ProofTop(harness, dut.rtl().reset(), Map.of()),
        solvers,
        depth + 2 * span + ModelChecker.QUICK_CYCLES,
        induction.suspects());
  }

  /** The first property that a random run breaks. */
  private Optional<Proof.Finding> findFault(RandomRuns runs) throws IOException {
    Map<String, Integer> reached =
        runs.reach(properties.stream().map(ProofBench.Property::broken).toList());
    for (ProofBench.Property property : properties) {
      if (reached.containsKey(property.broken())) {
        return Optional.of(decide(property, Map.of(), reached, runs));
      }
    }
    return Optional.empty();
  }

  private List<Proof.Finding> decide(RandomRuns runs, Map<String, String> proved)
      throws IOException {
    Map<String, Integer> reached =
        runs.reach(
            Stream.concat(
                    properties.stream().map(ProofBench.Property::trigger),
                    properties.stream()
                        .map(ProofBench.Property::broken)
                        .filter(broken -> !proved.containsKey(broken)))
                .toList());

    Optional<ProofBench.Property> broken =
        properties.stream().filter(property -> reached.containsKey(property.broken())).findFirst();
    List<ProofBench.Property> open =
        broken
            .map(property -> properties.subList(0, properties.indexOf(property) + 1))
            .orElse(properties);
    AtomicInteger firstRefuted = new AtomicInteger(open.size());
    List<Proof.Finding> findings =
        solvers.each(
            "properties",
            open,
            property -> {
              int index = open.indexOf(property);
              Proof.Finding finding =
                  index > firstRefuted.get()
                      ? new Proof.Finding(property.text(), Proof.Verdict.NOT_TRIED)
                      : decide(property, proved, reached, runs);
              if (finding.verdict() == Proof.Verdict.REFUTED) {
                firstRefuted.accumulateAndGet(index, Math::min);
              }
              return finding;
            });
    return findings.subList(0, Math.min(open.size(), firstRefuted.get() + 1));
  }

  private Proof.Finding decide(
      ProofBench.Property property,
      Map<String, String> proved,
      Map<String, Integer> reached,
      RandomRuns runs)
      throws IOException {
    Integer trigger = reached.get(property.trigger());
    String how = proved.get(property.broken());
    if (how != null && trigger != null) {
      return new Proof.Finding(
          property.text() + (how.isEmpty() ? "" : " (" + how + ")"), Proof.Verdict.INDUCTIVE);
    }
    Integer fault = reached.get(property.broken());
    if (fault != null) {
      return runs.refute(property, fault);
    }
    try (Yosys yosys = Proof.open(dut.rtl(), harness, false)) {
      Prover prover =
          new Prover(yosys, solvers.seconds(), harness, dut.rtl().reset(), new CheckWires());
      return trigger == null
          ? prover.decide(property, depth)
          : prover.decide(property, depth, new ModelChecker.Reach(OptionalInt.of(trigger), false));
    }
  }
}
