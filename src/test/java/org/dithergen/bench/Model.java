package org.dithergen.bench;

import java.io.IOException;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Python;
import org.dithergen.testing.Run;

/**
 * The Python model against NumPy's shortest way to round fp32 to bf16 stochastically, in one run.
 */
public final class Model {
  private static final String SCRIPT =
      """
      import timeit, numpy as np, d
      random = np.random.default_rng(1)
      print("| values | NumPy, ns each | `model(x)` | speed / NumPy's | `model.codes(x)` | speed / NumPy's |")
      print("|---|---|---|---|---|---|")
      for power in 16, 20, 24:
          x = random.standard_normal(1 << power).astype(np.float32)
          bits, model = x.view(np.uint32), d.Model()
          ways = (
              lambda: ((bits + random.integers(0, 1 << 16, x.size, np.uint16)) & 0xFFFF0000).view(np.float32),
              lambda: model(x),
              lambda: model.codes(bits),
          )
          times = [[timeit.timeit(way, number=1) for way in ways] for _ in range(15)]
          numpy, real, codes = np.median(times, axis=0) / x.size * 1e9
          print(f"| 2^{power} | {numpy:.2f} | {real:.2f} | {numpy / real:.2f} | {codes:.2f} | {numpy / codes:.2f} |")
      print("\\nNumPy", np.__version__)
      """;

  private Model() {}

  public static void main(String[] arguments) throws IOException {
    try (Scratch scratch = new Scratch()) {
      Run.dithergen(
              "generate converter --to bf16 --scheme stochastic --name d --with c -o",
              scratch.folder())
          .ok();
      System.out.print(Python.run(scratch.folder().resolve("model"), SCRIPT).ok());
    }
  }
}
