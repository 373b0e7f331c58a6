package org.dithergen.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;

/** What the benchmarks of whole processes share. */
final class Timing {
  private Timing() {}

  /** The launcher of this checkout, in a folder that has its cache too. */
  static ProcessBuilder dithergen(Path folder, String arguments) {
    return launched(Path.of("dithergen"), folder, arguments);
  }

  static ProcessBuilder launched(Path launcher, Path folder, String arguments) {
    List<String> command = new ArrayList<>(List.of(launcher.toAbsolutePath().toString()));
    command.addAll(List.of(arguments.split(" ")));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("DITHERGEN_CACHE", folder.resolve("cache").toString());
    return builder;
  }

  static double seconds(Callable<?> work) throws Exception {
    long start = System.nanoTime();
    work.call();
    return (System.nanoTime() - start) / 1e9;
  }

  /** The most memory that a process has held, as Linux tells it. */
  static double peakMegabytes(ProcessBuilder command) throws IOException, InterruptedException {
    Process process =
        command
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    double megabytes = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      Matcher peak =
          Pattern.compile("VmHWM:\\s*(\\d+)")
              .matcher(Run.in(Path.of("."), "cat /proc/" + process.pid() + "/status").out());
      megabytes = peak.find() ? Long.parseLong(peak.group(1)) / 1024.0 : megabytes;
    }
    assertThat(process.exitValue()).as("%s", command.command()).isZero();
    return megabytes;
  }

  /** The millions of cycles, and of operations, a second that a verify reports. */
  static double[] rates(ProcessBuilder verify) throws IOException {
    String report = Run.of(verify).ok();
    double seconds = Run.figure(report, "cycles +\\d+ in (\\S+) s");
    return new double[] {
      Run.figure(report, "cycles +(\\d+)") / 1e6 / seconds,
      Run.figure(report, "operations +(\\d+)") / 1e6 / seconds
    };
  }

  /** A table's row with the medians of two measurements, which alternate, and their ratio. */
  static Object[] compared(
      String what, String unit, int rounds, Callable<Double> ours, Callable<Double> theirs)
      throws Exception {
    double[][] figures = new double[2][rounds];
    for (int round = 0; round < rounds; round++) {
      figures[0][round] = ours.call();
      figures[1][round] = theirs.call();
    }
    double first = StatUtils.percentile(figures[0], 50);
    double second = StatUtils.percentile(figures[1], 50);
    return new Object[] {
      what,
      Spelling.number(first, 3) + " " + unit,
      Spelling.number(second, 3) + " " + unit,
      Spelling.number(first / second, 2)
    };
  }
}
