package example;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.junit.jupiter.api.Test;

/** How far each scheme's sums are from the exact ones in the end. */
class DriftTest {
  private static final int VECTORS = 500;

  @Test
  void nearestDriftsWhereStepsAreSmall() throws IOException {
    StringBuilder table =
        new StringBuilder(
            "| scheme | steady | steady, with noise | noise alone |\n|---|---|---|---|\n");
    Map<Rounding, Double> steady = new EnumMap<>(Rounding.class);
    for (Rounding scheme :
        List.of(Rounding.NEAREST_EVEN, Rounding.STOCHASTIC, Rounding.DITHER, Rounding.SYSTEMATIC)) {
      steady.put(scheme, error(scheme, Steps.STEADY));
      String name = scheme.name().toLowerCase(Locale.ROOT).replace('_', '-');
      table.append(
          String.format(
              Locale.ROOT,
              "| `%s` | %.1f | %.1f | %.1f |\n",
              name,
              steady.get(scheme),
              error(scheme, Steps.NOISY),
              error(scheme, Steps.NOISE)));
    }
    System.out.print(table);
    Files.writeString(Path.of("target/drift.md"), table);
    assertTrue(
        steady.get(Rounding.NEAREST_EVEN) > 10 * steady.get(Rounding.STOCHASTIC),
        "nearest loses every step");
    assertTrue(
        steady.get(Rounding.STOCHASTIC) > 2 * steady.get(Rounding.DITHER),
        "dither spreads its steps evenly");
  }

  /** The RMS error of the last sums. They are the model's, once the hardware has given the same. */
  private static double error(Rounding scheme, Steps steps) {
    RounderSpec rounding = Bank.rounding(scheme);
    BankModel model = new BankModel(rounding);
    List<Beat> inputs = steps.vectors(VECTORS);
    Testbench.of(Bank.build(rounding)).simulator(Simulator.BUILTIN).check(inputs, model);
    double squares = 0;
    for (int index = 0; index < Bank.COUNT; index++) {
      double exact = 0;
      for (int beat = index; beat < inputs.size(); beat += Bank.COUNT) {
        exact += Math.scalb((double) inputs.get(beat).get("step"), -Bank.FRACTION_BITS);
      }
      squares += Math.pow(model.sum(index) - exact, 2);
    }
    return Math.sqrt(squares / Bank.COUNT);
  }
}
