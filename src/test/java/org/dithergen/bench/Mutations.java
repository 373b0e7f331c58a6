package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.dithergen.catalog.Design;
import org.dithergen.flow.Proof;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.text.Progress;

/** Which of 200 single-point faults verify and prove catch, and whether the rest are harmless. */
public final class Mutations {
  private static final int PROOF_SECONDS = 3;

  private Mutations() {}

  public static void main(String[] arguments) throws IOException {
    List<Design> cores =
        Designs.expand(
                "{multiplier,averager} scheme={stochastic,deterministic,dither,systematic} width=8 length={16,20}")
            .map(Designs::of)
            .toList();
    List<Mutant> mutants = Mutant.draw(cores, 200, 1);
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
        (fate, count) -> System.out.println(count + " of " + mutants.size() + ": " + fate));
  }

  private static String fate(Mutant mutant, boolean byVerify, boolean byProve) throws IOException {
    if (byVerify || byProve) {
      return !byProve ? "only verify" : byVerify ? "both" : "only prove";
    }
    return mutant.isEquivalent() ? "neither, proved equivalent" : "NEITHER, NOT PROVED EQUIVALENT";
  }
}
