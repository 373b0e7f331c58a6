package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.List;
import org.dithergen.catalog.Design;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.verify.Progress;

/** How many of 200 single-point faults verify catches. A prover then looks at each survivor. */
public final class Mutations {
  private Mutations() {}

  public static void main(String[] arguments) throws IOException {
    List<Design> cores =
        Designs.expand(
                "{multiplier,averager} scheme={stochastic,deterministic,dither,systematic} width=8 length={16,20}")
            .map(Designs::of)
            .toList();
    List<Mutant> mutants = Mutant.draw(cores, 200, 1);
    List<Boolean> caught =
        new Progress(new PrintWriter(System.err), false)
            .map("mutants", mutants, 2, mutant -> mutant.isCaught(Simulator.VERILATOR));
    int equivalent = 0;
    for (int index = 0; index < mutants.size(); index++) {
      if (!caught.get(index)) {
        boolean same = mutants.get(index).isEquivalent();
        equivalent += same ? 1 : 0;
        System.out.println(
            (same ? "equivalent: " : "NOT PROVED EQUIVALENT: ") + mutants.get(index).change());
      }
    }
    int found = Collections.frequency(caught, true);
    System.out.println(
        found
            + " of "
            + mutants.size()
            + " caught; "
            + equivalent
            + " of the "
            + (mutants.size() - found)
            + " others proved equivalent");
  }
}
