package org.dithergen.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dithergen.spec.Rounding;
import org.dithergen.support.Scratch;
import org.dithergen.support.Words;
import org.dithergen.testing.Run;
import org.dithergen.text.Table;

/**
 * How long prove takes at the sizes that people ship. It fails unless every property is inductive.
 */
public final class Proofs {
  private static final int LONGEST = 1024;

  private final Path folder;
  private final List<String> chosen;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Table table = new Table().row("block", "designs", "median", "slowest", "which");

  private Proofs(Path folder, List<String> chosen) {
    this.folder = folder;
    this.chosen = chosen;
  }

  /** The arguments name the blocks; none stands for all. */
  public static void main(String[] arguments) throws Exception {
    try (Scratch scratch = new Scratch()) {
      Proofs proofs = new Proofs(scratch.folder(), List.of(arguments));
      // The first command may build the jar and its class archive.
      Run.of(Timing.dithergen(scratch.folder(), "list")).ok();
      List<String> bounded = List.of("systematic", "deterministic");
      List<String> rounding = Stream.of(Rounding.values()).map(Words::of).toList();
      proofs.block("encoder", bounded, "--width 16", "--width 11 --format spread");
      proofs.block(
          "multiplier",
          bounded,
          "--width 16",
          "--width 16 --bipolar --interface axis",
          "--width 8 --entropy port");
      proofs.block("averager", bounded, "--width 16", "--width 13 --bipolar --reset async");
      proofs.block(
          "rounder",
          rounding,
          "--width 16 --bits 8",
          "--width 16 --bits 1 --signed --interface axis");
      proofs.block(
          "converter", rounding, "--from fp32 --to e4m3", "--from bf16 --to e2m1 --interface axis");
      proofs.block(
          "mx",
          List.of("nearest-even", "systematic"),
          "--from bf16 --to e2m1",
          "--from fp32 --to e4m3");
      proofs.block("nvfp4", List.of("nearest-even", "systematic"), "--from bf16", "--from fp32");
      List<String> two = List.of("nearest-even", "systematic");
      proofs.block("adder", two, "--from bf16", "--from fp16 --interface axis");
      proofs.block("fma", two, "--from e4m3", "--from e5m2 --to bf16");
      System.out.print(proofs.table.markdown());
    }
  }

  /** The first variant has the longest N; each other has one at random. */
  private void block(String block, List<String> schemes, String... variants) throws Exception {
    NavigableMap<Double, String> times = new TreeMap<>();
    for (String scheme : schemes) {
      for (int variant = 0; variant < variants.length; variant++) {
        boolean ordered =
            schemes.contains("nearest-even") && List.of("dither", "systematic").contains(scheme);
        String options =
            "--scheme %s %s -N %d%s"
                .formatted(
                    scheme,
                    variants[variant],
                    variant == 0 ? LONGEST : random.nextInt(100, LONGEST),
                    ordered ? " --order " + (variant == 0 ? "shuffled" : "stride") : "");
        if (chosen.isEmpty() || chosen.contains(block)) {
          times.put(Timing.seconds(() -> prove(block + " " + options)), options);
        }
      }
    }
    if (times.isEmpty()) {
      return;
    }
    table.row(
        block,
        String.valueOf(times.size()),
        Math.round(List.copyOf(times.keySet()).get(times.size() / 2)) + " s",
        Math.round(times.lastKey()) + " s",
        "`" + times.lastEntry().getValue() + "`");
  }

  private Run prove(String design) throws IOException {
    Run run = Run.of(Timing.dithergen(folder, "prove " + design));
    assertThat(run.ok().lines().skip(1))
        .as(design)
        .isNotEmpty()
        .allMatch(line -> line.startsWith("proved (inductive)"));
    assertThat(run.err()).as(design).doesNotContain("warning");
    return run;
  }
}
