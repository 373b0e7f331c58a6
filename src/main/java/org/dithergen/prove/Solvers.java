package org.dithergen.prove;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.lang3.function.Failable;
import org.apache.commons.lang3.function.FailableFunction;
import org.dithergen.spec.Limits;
import org.dithergen.text.Progress;

/**
 * How a proof may use the machine.
 *
 * @param seconds for each search
 * @param jobs how many run side by side
 */
public record Solvers(int seconds, int jobs, Progress progress) {
  /** Refuses a time that is out of range. */
  public Solvers {
    Limits.require("--timeout", seconds, 1, 100_000);
  }

  /** On every core, and showing nothing. */
  public static Solvers quiet(int seconds) {
    return new Solvers(seconds, Runtime.getRuntime().availableProcessors(), Progress.silent());
  }

  /** Puts the questions side by side, and returns their answers in order. */
  <A, B> List<B> each(String what, List<A> questions, FailableFunction<A, B, IOException> solve)
      throws IOException {
    try {
      return progress.mapQuietly(
          what, questions, jobs, question -> Failable.apply(solve, question));
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
