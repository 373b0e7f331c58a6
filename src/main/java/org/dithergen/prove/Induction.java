package org.dithergen.prove;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Invariants;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Port;
import org.dithergen.sim.ToolException;
import org.dithergen.synth.Yosys;
import org.dithergen.tools.Tool;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verilog.FamilyTop;

/**
 * Proves a block's invariants of its Verilog, and its properties from them. The step starts from
 * any state at all, so its cost does not grow with the length of a frame.
 */
final class Induction {
  private static final Duration UNROLLING = Duration.ofMinutes(10);

  private static final int QUICK_CONFLICTS = 1_000_000;

  private final DesignUnderTest dut;
  private final Solvers solvers;
  private final GhostBench ghost;
  private final List<ProofBench.Property> properties;
  private final Module harness;

  /**
   * What came of it.
   *
   * @param proved by its output, each property that holds for all time, with any step that no tool
   *     checks
   * @param obstacle why the invariants could not all be used
   * @param suspects by port, the operands with which one of them failed
   */
  record Outcome(
      Map<String, String> proved, Optional<String> obstacle, Map<String, BigInteger> suspects) {
    static final Outcome NOTHING = new Outcome(Map.of(), Optional.empty(), Map.of());
  }

  Induction(DesignUnderTest dut, Invariants invariants, Solvers solvers) {
    this.dut = dut;
    this.solvers = solvers;
    ProofBench bench = new ProofBench(dut.rtl().top());
    BlockProperties block = new BlockProperties(bench, dut, true);
    ghost =
        new GhostBench(
            bench,
            dut.design(),
            dut.member().map(member -> member.label() + "." + FamilyTop.INSTANCE + ".").orElse(""),
            block);
    invariants.state(ghost);
    properties = block.properties;
    harness = bench.m.build();
  }

  /** Ends with nothing proved as soon as an invariant fails. */
  Outcome attempt() throws IOException {
    return run(false);
  }

  /** Proves what it can with the invariants that hold. Each that fails may cost another round. */
  Outcome salvage() throws IOException {
    return run(true);
  }

  private Outcome run(boolean goesOn) throws IOException {
    List<String> obstacles = new ArrayList<>();
    Map<String, String> proved = new HashMap<>();
    Map<String, BigInteger> suspects = Map.of();
    try (Yosys yosys = Proof.open(dut.rtl(), harness, true)) {
      CheckWires checks = new CheckWires(yosys, harness.name(), 0);
      ProofTop top = new ProofTop(harness, dut.rtl().reset(), probes(checks, obstacles));
      ModelChecker checker = new ModelChecker(yosys, solvers.seconds(), top);
      List<ProofBench.Property> direct =
          properties.stream()
              .filter(property -> !ghost.implied.containsKey(property.broken()))
              .toList();

      // Whatever fails is no longer a hypothesis, so the rest must be proved again without it.
      List<CheckWires.Use> kept = checks.uses().stream().filter(this::isOfTheVerilog).toList();
      List<CheckWires.Use> tried = List.of();
      while (!kept.equals(tried)) {
        tried = kept;
        List<String> hypotheses = tried.stream().map(checks::condition).toList();
        List<String> goals =
            Stream.concat(
                    hypotheses.stream(), direct.stream().map(property -> "!" + property.broken()))
                .map(goal -> "(" + goal + ")")
                .toList();
        List<Answer> all = step(yosys, checker, top.ofStep(hypotheses, goals), goals.size());
        int failed = all.subList(0, tried.size()).indexOf(Answer.FAILS);
        if (failed >= 0 && obstacles.isEmpty()) {
          suspects =
              checker.inputsThatFail(
                  top.ofStep(hypotheses, goals.subList(failed, failed + 1)),
                  dut.design().inputs().stream()
                      .flatMap(in -> in.data().stream())
                      .map(Port::name)
                      .toList());
        }
        Iterator<Answer> answers = all.iterator();
        List<CheckWires.Use> next = new ArrayList<>();
        for (CheckWires.Use use : tried) {
          obstacle(use.check(), answers.next())
              .ifPresentOrElse(obstacles::add, () -> next.add(use));
        }
        if (!goesOn && !obstacles.isEmpty()) {
          return new Outcome(Map.of(), obstacles.stream().findFirst(), suspects);
        }
        kept = next;
        proved.clear();
        direct.stream()
            .filter(property -> answers.next() == Answer.HOLDS)
            .forEach(property -> proved.put(property.broken(), ""));
      }
    }
    if (obstacles.isEmpty()) {
      proveArithmetic().ifPresentOrElse(obstacles::add, () -> proved.putAll(ghost.implied));
    }
    return new Outcome(proved, obstacles.stream().findFirst(), suspects);
  }

  private static String misfit(String what) {
    return "the block's invariants do not fit this Verilog (" + what + ")";
  }

  private static Optional<String> obstacle(Check invariant, Answer answer) {
    return switch (answer) {
      case HOLDS -> Optional.empty();
      case FAILS -> Optional.of(misfit("'" + invariant.message() + "' is not inductive"));
      case NO_TIME ->
          Optional.of(
              "the invariant '" + invariant.message() + "' was not proved within --timeout");
    };
  }

  /** A signal that the Verilog lacks stays a free input, of which nothing can be proved. */
  private Map<String, String> probes(CheckWires checks, List<String> obstacles) {
    Map<String, String> probes = checks.probes("harness.");
    ghost.probes.forEach(
        (port, path) -> {
          int width = harness.port(port).orElseThrow().width();
          if (checks.hasWire("dut." + path, width)) {
            probes.put(port, "harness.dut." + path);
          } else {
            obstacles.add(misfit("it has no " + width + "-bit signal " + path));
          }
        });
    return probes;
  }

  /** The bench's assertions, and what its arithmetic assumes. */
  private boolean isOfTheVerilog(CheckWires.Use use) {
    return harness.checks().contains(use.check())
        && ghost.arithmeticProofs.stream()
            .flatMap(Induction::assertions)
            .noneMatch(goal -> goal.check().equals(use.check()));
  }

  private static Stream<Netlist.Condition> assertions(Module arithmetic) {
    return arithmetic.netlist().checks().stream()
        .filter(goal -> goal.check().kind() == Check.Kind.ASSERTION);
  }

  private List<Answer> step(Yosys yosys, ModelChecker checker, String top, int goals)
      throws IOException {
    if (!checker.writeGraph(top, true)) {
      return Collections.nCopies(goals, Answer.NO_TIME);
    }
    Abc.run(yosys.folder(), "read proof.aig; strash; frames -i -F 2; write step.aig", UNROLLING);
    return solvers.each(
        "invariants",
        IntStream.range(0, goals).boxed().toList(),
        goal -> {
          // A plain search settles most goals sooner than the logic could be simplified.
          Answer quick = solve(yosys, goals + goal, "&get; &glucose -C " + QUICK_CONFLICTS);
          return quick != Answer.NO_TIME ? quick : solve(yosys, goals + goal, "dc2; iprove");
        });
  }

  private Answer solve(Yosys yosys, int output, String engine) {
    String log =
        Abc.run(
            yosys.folder(),
            "read step.aig; cone -O " + output + "; " + engine,
            Duration.ofSeconds(solvers.seconds()));
    return log.contains("UNSATISFIABLE")
        ? Answer.HOLDS
        : log.contains("SATISFIABLE") ? Answer.FAILS : Answer.NO_TIME;
  }

  /** What kept the arithmetic from being proved. */
  private Optional<String> proveArithmetic() throws IOException {
    for (Module arithmetic : ghost.arithmeticProofs) {
      try {
        Tool.Z3.version();
      } catch (ToolException e) {
        return Optional.of("the block's invariants need Z3, and " + e.getMessage());
      }
      List<Netlist.Condition> goals = assertions(arithmetic).toList();
      List<Answer> answers =
          solvers.each(
              "arithmetic",
              goals,
              goal -> IntegerInduction.prove(arithmetic.netlist(), goal, solvers.seconds()));
      Optional<String> obstacle =
          IntStream.range(0, goals.size())
              .mapToObj(index -> obstacle(goals.get(index).check(), answers.get(index)))
              .flatMap(Optional::stream)
              .findFirst();
      if (obstacle.isPresent()) {
        return obstacle;
      }
    }
    return Optional.empty();
  }
}
