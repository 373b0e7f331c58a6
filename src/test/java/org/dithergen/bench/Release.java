package org.dithergen.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.dithergen.spec.MxSpec;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * This checkout beside another one, whose launcher is the argument: start-up, and the rate of the
 * blocks with a result in every cycle. Both need their archives, from mvn -DskipTests package.
 */
public final class Release {
  private static final int STARTS = 11;
  private static final int RUNS = 3;

  private final Path folder;
  private final Table table = new Table().row("what", "this release", "the other", "ratio");

  private Release(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) throws Exception {
    try (Scratch scratch = new Scratch()) {
      Release release = new Release(scratch.folder());
      Path ours = Path.of("dithergen").toAbsolutePath();
      Path theirs = Path.of(arguments[0]).toAbsolutePath();
      release.startUp("checkout", ours, theirs);
      release.startUp("archive", release.unpacked(ours), release.unpacked(theirs));
      release.samples(ours, theirs);
      System.out.print(release.table.markdown());
    }
  }

  private Path unpacked(Path launcher) throws IOException {
    String name =
        Run.of(Timing.launched(launcher, folder, "--version")).ok().strip().replace(' ', '-');
    Path place = Files.createTempDirectory(folder, "archive");
    Run.in(place, "tar xzf", launcher.resolveSibling("target/" + name + "-bin.tar.gz")).ok();
    return place.resolve(name + "/bin/dithergen");
  }

  private void startUp(String where, Path ours, Path theirs) throws Exception {
    for (String line :
        List.of(
            "--version",
            "generate multiplier",
            "verify multiplier --count 1",
            "verify multiplier")) {
      table.row(
          Timing.compared(
              "`" + line + "`, " + where, "s", STARTS, timed(ours, line), timed(theirs, line)));
    }
  }

  /** In a folder of its own, where it has run once. */
  private Callable<Double> timed(Path launcher, String line) throws IOException {
    Path place = Files.createTempDirectory(folder, "run");
    ProcessBuilder command = Timing.launched(launcher, folder, line).directory(place.toFile());
    Run.of(command).ok();
    return () -> Timing.seconds(() -> Run.of(command).ok());
  }

  private void samples(Path ours, Path theirs) throws Exception {
    String line = "verify rounder --scheme systematic --count 50000000";
    for (String jobs : List.of("", " --jobs 2")) {
      table.row(
          Timing.compared(
              "`" + line + jobs + "`",
              "M results/s",
              RUNS,
              () -> Timing.rates(Timing.launched(ours, folder, line + jobs))[1],
              () -> Timing.rates(Timing.launched(theirs, folder, line))[1]));
    }
    for (String block : List.of("converter", "mx", "adder")) {
      int samples = block.equals("mx") ? MxSpec.BLOCK : 1;
      String alone = "verify " + block + " --jobs 2 --count " + 8_000_000 / samples;
      double rate = Timing.rates(Timing.launched(ours, folder, alone))[1] * samples;
      table.row("`" + alone + "`", Spelling.number(rate, 3) + " M results/s", "", "");
    }
  }
}
