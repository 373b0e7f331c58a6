package org.dithergen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.support.Scratch;

/** Runs the commands that users wait for, so that Java can archive the classes which they load. */
public final class ClassArchiveRun {
  private ClassArchiveRun() {}

  /** Exits with the number of commands that failed. */
  public static void main(String[] arguments) throws IOException {
    PrintWriter out = new PrintWriter(Writer.nullWriter());
    PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
    long failed;
    try (Scratch scratch = new Scratch().write(Map.of("a.csv", "0.3\n"))) {
      failed =
          Stream.of(
                  "generate multiplier -o @ip",
                  "generate multiplier --scheme systematic -o @ip",
                  "generate rounder --interface axis -o @rounder",
                  "generate converter -o @converter",
                  "verify multiplier --simulator builtin --count 4",
                  "verify --simulator builtin --count 4 rounder",
                  "list",
                  "--version",
                  "quantize @a.csv -o @b.npy",
                  "quantize @b.npy --to e4m3 --scheme stochastic --scale auto -o @c.safetensors",
                  "quantize @c.safetensors --mx -o @d.npy")
              .map(
                  line ->
                      Stream.of(line.split(" "))
                          .map(word -> word.replace("@", scratch.folder() + "/"))
                          .toArray(String[]::new))
              .filter(words -> Main.run(out, err, words) != Main.FINE)
              .count();
    }
    System.exit((int) failed);
  }
}
