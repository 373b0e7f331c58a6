package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.text.Progress;
import org.dithergen.text.Table;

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
              "arithmetic",
              Mutant.Kind.LOGIC,
              100,
              "{adder,fma} {scheme=nearest-even flags=true,scheme=stochastic random-bits=6}",
              "dot from={e5m2,nvfp4} terms=3 scheme=nearest-even flags=true",
              "rescale from=int20 multiplier-bits=6 scheme={nearest-even,stochastic}"),
          new Family(
              "operators",
              Mutant.Kind.LOGIC,
              50,
              "circuit scheme=systematic width=4 length=12 expr={abs(a-b),a/b,sqrt(a)}",
              "circuit scheme=systematic width=4 length=12 expr=min(a+b,1)",
              "function scheme=systematic width=4 length=12 of=exp(-x) degree=2"),
          new Family(
              "filters",
              Mutant.Kind.LOGIC,
              80,
              "fir taps=5 width=6 weight-bits=8 length=16{, pulses=4 length-port=true}",
              "conv kernel=3 cols=5 in-channels=2 out-channels=2 width=6 weight-bits=8 length=8"),
          new Family(
              "signals",
              Mutant.Kind.LOGIC,
              50,
              "shaper width=12 bits=6 shaping=2 channels=2",
              "frc width=6 bits=3 lanes=1 full-scale=true"),
          new Family(
              "nvfp4", Mutant.Kind.LOGIC, 50, "nvfp4 from=bf16 scheme={nearest-even,systematic}"),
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

  /**
   * The arguments name the families; none stands for all. With --prove, the prover tries each
   * change too.
   */
  public static void main(String[] arguments) {
    List<String> names = new ArrayList<>(List.of(arguments));
    boolean proves = names.remove("--prove");
    Table table =
        new Table()
            .row(
                "family",
                "changes",
                "caught by verify",
                "harmless",
                "missed",
                proves ? "refuted by prove" : "");
    for (Family family : FAMILIES) {
      if (names.isEmpty() || names.contains(family.name)) {
        run(family, proves, table);
      }
    }
    System.out.print(table.markdown());
  }

  private static void run(Family family, boolean proves, Table table) {
    List<Mutant> mutants =
        Mutant.draw(
            Designs.expand(family.designs).map(Designs::of).toList(), family.kind, family.count, 1);
    Progress progress = new Progress(new PrintWriter(System.err), false);
    List<Fate> fates = progress.map("verify", mutants, 2, Mutations::fate);
    for (int index = 0; index < mutants.size(); index++) {
      if (fates.get(index) != Fate.CAUGHT) {
        System.out.println(fates.get(index) + ": " + mutants.get(index).change());
      }
    }
    table.row(
        family.name,
        mutants.size(),
        Collections.frequency(fates, Fate.CAUGHT),
        Collections.frequency(fates, Fate.HARMLESS),
        Collections.frequency(fates, Fate.MISSED),
        proves
            ? Collections.frequency(
                progress.map(
                    "prove", mutants, 2, mutant -> mutant.refutation(PROOF_SECONDS).isPresent()),
                true)
            : "");
  }

  private enum Fate {
    CAUGHT,
    HARMLESS,
    MISSED
  }

  private static Fate fate(Mutant mutant) {
    if (mutant.isCaught(Simulator.VERILATOR)) {
      return Fate.CAUGHT;
    }
    try {
      return mutant.isEquivalent() ? Fate.HARMLESS : Fate.MISSED;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
