package org.dithergen.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** The tables of quantize: what the MX rules do to Gaussian values, and its speed beside NumPy. */
public final class Tensors {
  private static final int VALUES = 64_000_000;
  private static final int ROUNDS = 5;

  private static final String MAKE =
      "import numpy as np; np.save('in.npy', np.random.default_rng(1).standard_normal(%d, dtype=np.float32))"
          .formatted(VALUES);

  /** In place, and with random words of just 16 bits. */
  private static final String NUMPY =
      """
      import numpy as np
      x = np.load('in.npy').view(np.uint32)
      x += np.random.default_rng(1).integers(0, 1 << 16, x.size, dtype=np.uint16)
      x &= 0xffff0000
      np.save('out.npy', x.view(np.float32))
      """;

  private Tensors() {}

  public static void main(String[] arguments) throws Exception {
    try (Scratch scratch = new Scratch()) {
      Run.in(scratch.folder(), "python3 -c", Run.word(MAKE)).ok();
      System.out.println(clipping(scratch.folder()).markdown());
      System.out.print(speed(scratch.folder()).markdown());
    }
  }

  private static String quantize(Path folder, String options) throws IOException {
    return Run.of(Timing.dithergen(folder, "quantize in.npy -o out.npy " + options)).ok();
  }

  private static Table clipping(Path folder) throws IOException {
    Table table =
        new Table()
            .row(
                "elements",
                "scheme",
                "`ocp`: clipped (%)",
                "gain",
                "SNR (dB)",
                "`no-clip`: gain",
                "SNR (dB)");
    for (String line :
        Designs.expand("{e2m1,e2m3,e4m3} {nearest-even,stochastic,systematic}").toList()) {
      String options = "--json --mx --to " + line.replace(" ", " --scheme ") + " --scale-rule ";
      String ocp = quantize(folder, options + "ocp");
      String noClip = quantize(folder, options + "no-clip");
      table.row(
          line.split(" ")[0],
          line.split(" ")[1],
          Spelling.number(100 * figure(ocp, "overflowed"), 2),
          "%.4f".formatted(figure(ocp, "gain")),
          Spelling.number(figure(ocp, "snrDb"), 3),
          "%.4f".formatted(figure(noClip, "gain")),
          Spelling.number(figure(noClip, "snrDb"), 3));
    }
    return table;
  }

  private static double figure(String json, String key) {
    return Run.figure(json, key + "\": ([^,\n]+)");
  }

  /**
   * Each round runs every command twice, to a new file. A virtual machine is slow to give out
   * memory that has not just been used, which costs NumPy most, so the two runs are shown apart.
   * The table has medians.
   */
  private static Table speed(Path folder) throws Exception {
    Map<String, Callable<?>> commands = new LinkedHashMap<>();
    commands.put(
        "NumPy, stochastic to bfloat16", () -> Run.in(folder, "python3 -c", Run.word(NUMPY)).ok());
    Designs.expand(
            "--scheme {stochastic,stochastic -j 1,systematic,dither,feedback,nearest-even,toward-zero}",
            "{--scale auto,--codes,--mx}")
        .forEach(
            options ->
                commands.put("`" + options + "`", () -> quantize(folder, "--to e4m3 " + options)));
    Map<String, double[][]> times = new LinkedHashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Map.Entry<String, Callable<?>> command : commands.entrySet()) {
        for (double[] run :
            times.computeIfAbsent(command.getKey(), name -> new double[2][ROUNDS])) {
          Files.delete(folder.resolve("out.npy"));
          run[round] = Timing.seconds(command.getValue());
        }
      }
    }
    double[][] numpy = times.values().iterator().next();
    Table table =
        new Table()
            .row(
                "command",
                "first run (s)",
                "speed / NumPy's",
                "run again at once (s)",
                "speed / NumPy's");
    times.forEach(
        (name, own) -> {
          List<String> cells = new ArrayList<>(List.of(name));
          for (int run = 0; run < own.length; run++) {
            double median = StatUtils.percentile(own[run], 50);
            cells.addAll(
                List.of(
                    Spelling.number(median, 2),
                    Spelling.number(StatUtils.percentile(numpy[run], 50) / median, 2)));
          }
          table.row(cells);
        });
    return table;
  }
}
