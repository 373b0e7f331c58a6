package org.dithergen.verify;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Port;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Table;

/**
 * Checks a user's module against its stored transactions: under every kind of stall, and then from
 * other power-up states, with resets in mid-operation.
 */
final class Replay extends Verifier {

  private final ModuleUnderTest dut;

  private final long count;
  private final Set<Check> covered = new HashSet<>();

  private int replays;

  private record Report(long operations, Table table) implements Passed {}

  Replay(ModuleUnderTest dut, Simulator simulator, long seed, OptionalLong count) {
    super(dut, simulator, seed);
    this.dut = dut;
    this.count = checked(count.orElse(1));
  }

  @Override
  public Passed run() {
    List<Playback> runs = new ArrayList<>();
    for (int number = 0; number <= powerUps(); number++) {
      int run = number;
      runs.add(play(run, startWithCoverage(run), start -> play(run, start)));
    }
    Playback main = runs.get(0);
    Table table = new Table().row("simulator", main.simulator());
    List<String> silent =
        main.beats().entrySet().stream()
            .filter(stream -> !stream.getKey().isInput() && stream.getValue() == 0)
            .map(stream -> stream.getKey().name())
            .toList();
    if (!dut.hasModel()
        && !silent.isEmpty()
        && silent.size() == dut.streams().stream().filter(stream -> !stream.isInput()).count()) {
      throw new Disagreement(
          "no beat came out, so nothing was checked; mend the module, or give its package a stimulus that leads to one",
          Disagreement.NO_CYCLE);
    }
    table.row("transactions", transactions(main));
    table.row(
        "compared",
        dut.hasModel()
            ? "with the model's answers"
                + (dut.settled().isEmpty()
                    ? ""
                    : ", and " + dut.golden().settled().keySet() + " at the end")
            : dut.streams().isEmpty()
                ? "nothing: there is no model"
                : "the protocol alone: there is no model"
                    + (dut.settled().isEmpty()
                        ? ""
                        : "; and " + dut.golden().settled().keySet() + " at the end"));
    table.row(
        "replays",
        "%s%s; then %s with %s resets in mid-operation"
            .formatted(
                replays,
                dut.streams().isEmpty() ? "" : ", under changing stalls",
                Wording.count(runs.size() - 1L, "more power-up"),
                (runs.size() - 1) * RESETS));
    table.row("cycles", runs.stream().mapToLong(Playback::cycles).sum());
    checks(table);
    List<String> unchecked =
        dut.rtl().top().plainPorts().stream()
            .filter(port -> !port.isInput() && !isCompared(port.name()))
            .map(Port::name)
            .toList();
    if (!unchecked.isEmpty()) {
      table.row("not checked", "the outputs " + unchecked + ", of which nothing is expected");
    }
    if (!dut.hasModel() && !silent.isEmpty()) {
      table.row("not checked", "the streams " + silent + ", which gave no beat");
    }
    return new Report(replays * main.operations(), table);
  }

  private boolean isCompared(String output) {
    return dut.golden().settled().containsKey(output)
        || dut.golden().cycles().stream().anyMatch(cycle -> cycle.asMap().containsKey(output));
  }

  private String transactions(Playback main) {
    String what =
        dut.streams().isEmpty()
            ? Wording.count(main.operations(), "cycle")
            : main.beats().entrySet().stream()
                .map(
                    stream ->
                        "%s %s '%s'"
                            .formatted(
                                Wording.count(stream.getValue(), "beat"),
                                stream.getKey().isInput() ? "into" : "from",
                                stream.getKey().name()))
                .collect(joining(", "));
    return what
        + (dut.golden().hasStimulus() ? "; stored" : "; none stored, so the inputs are random");
  }

  private void checks(Table table) {
    Map<Check.Kind, List<Check>> kinds =
        dut.rtl().checks().stream()
            .collect(Collectors.groupingBy(Check::kind, TreeMap::new, Collectors.toList()));
    kinds.forEach(
        (kind, checks) -> {
          if (kind != Check.Kind.COVER) {
            table.row(kind.word() + "s", checks.size() + " held");
            return;
          }
          List<Check> missed = checks.stream().filter(check -> !covered.contains(check)).toList();
          table.row(
              "covers", (checks.size() - missed.size()) + " of " + checks.size() + " reached");
          missed.forEach(
              check -> table.row("not reached", Words.markingControls(check.toString())));
        });
  }

  @Override
  long history() {
    return 4 * dut.longestWait() + 200;
  }

  private Playback play(int number, Start start) {
    try {
      Simulation simulation = start.bench().start();
      Playback playback;
      try (simulation) {
        playback = new Playback(dut, simulation, start.seed());
        play(number, playback);
      }
      covered.addAll(simulation.covered());
      return playback;
    } catch (MismatchError failure) {
      if (failure.isAssumption() && !dut.golden().hasStimulus()) {
        throw new SpecException(
            failure.getMessage()
                + "; the inputs are random, so give the package a stimulus that keeps its assumptions");
      }
      throw new Disagreement(String.valueOf(failure.getMessage()), failure.cycle());
    }
  }

  private void play(int number, Playback playback) {
    if (number == 0) {
      for (replays = 0;
          replays < playback.ways() || replays * playback.operations() < count;
          replays++) {
        playback.whole(replays);
      }
      return;
    }
    SplittableRandom random = new SplittableRandom(seed(number));
    playback.whole(0);
    for (int round = 0; round < RESETS; round++) {
      playback.cutShort(random);
    }
    playback.whole(number);
  }
}
