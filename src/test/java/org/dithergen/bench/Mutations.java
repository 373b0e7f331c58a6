package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dithergen.flow.Proof;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.text.Progress;

/** Which single-point faults verify and prove catch, and whether the rest are harmless. */
public final class Mutations {
  private static final int PROOF_SECONDS = 3;

  private Mutations() {}

  /** Some designs, and how many changes are drawn from them all. */
  private record Family(String name, Mutant.Kind kind, int count, String... designs) {}

  private static final List<Family> FAMILIES =
      List.of(
          new Family(
              "cores",
              Mutant.Kind.LOGIC,
              200,
              "{multiplier,averager} scheme={stochastic,deterministic,dither,systematic} width=8 length={16,20}"),
          new Family(
              "rounders",
              Mutant.Kind.LOGIC,
              50,
              "rounder scheme={nearest-even,stochastic,dither,systematic,feedback} width=12 bits=4 length=20 signed=true",
              "rounder scheme=systematic order=shuffled width=12 bits=4 length=16 interface=axis"),
          new Family(
              "floating",
              Mutant.Kind.LOGIC,
              50,
              "converter from=bf16 to=e4m3 scheme={nearest-even,stochastic,systematic} length=16",
              "mx from=bf16 to=e2m1 lanes=8"),
          new Family(
              "operators",
              Mutant.Kind.LOGIC,
              50,
              "circuit scheme=systematic width=4 length=12 expr={abs(a-b),a/b,sqrt(a)}",
              "circuit scheme=systematic width=4 length=12 expr=min(a+b,1)",
              "function scheme=systematic width=4 length=12 of=exp(-x) degree=2"),
          new Family("stalls", Mutant.Kind.STALL, 50, eachFamily("")),
          new Family("resets", Mutant.Kind.RESET, 40, eachFamily(" reset={sync,async}")),
          new Family("parameters", Mutant.Kind.PARAMETER, 20, eachFamily("")));

  private static String[] eachFamily(String options) {
    return Stream.of(
            "multiplier width=4 length=6",
            "rounder scheme={dither,feedback} width=12 bits=4 length=16 channels=3",
            "converter from=bf16 to=e4m3 length=16",
            "mx from=bf16 to=e2m1 lanes=8",
            "matmul length=4 cols=3")
        .map(line -> line + options)
        .toArray(String[]::new);
  }

  /** The arguments name the families; none stands for all. */
  public static void main(String[] arguments) throws IOException {
    for (Family family : FAMILIES) {
      if (arguments.length == 0 || List.of(arguments).contains(family.name)) {
        run(family);
      }
    }
  }

  private static void run(Family family) throws IOException {
    List<Mutant> mutants =
        Mutant.draw(
            Designs.expand(family.designs).map(Designs::of).toList(), family.kind, family.count, 1);
    Progress progress = new Progress(new PrintWriter(System.err), false);
    List<Boolean> verified =
        progress.map("verify", mutants, 2, mutant -> mutant.isCaught(Simulator.VERILATOR));
    List<Optional<Proof.Finding>> proved =
        progress.map("prove", mutants, 2, mutant -> mutant.refutation(PROOF_SECONDS));
    Map<String, Integer> counts = new TreeMap<>();
    for (int index = 0; index < mutants.size(); index++) {
      Mutant mutant = mutants.get(index);
      String fate = fate(mutant, verified.get(index), proved.get(index).isPresent());
      counts.merge(fate, 1, Integer::sum);
      if (!fate.equals("both")) {
        String property =
            proved.get(index).map(finding -> "  (" + finding.property() + ")").orElse("");
        System.out.println(fate + ": " + mutant.change() + property);
      }
    }
    counts.forEach(
        (fate, count) ->
            System.out.println(family.name + ", " + count + " of " + mutants.size() + ": " + fate));
  }

  private static String fate(Mutant mutant, boolean byVerify, boolean byProve) throws IOException {
    if (byVerify || byProve) {
      return !byProve ? "only verify" : byVerify ? "both" : "only prove";
    }
    return mutant.isEquivalent() ? "neither, proved equivalent" : "NEITHER, NOT PROVED EQUIVALENT";
  }
}
