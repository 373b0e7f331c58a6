package org.dithergen.bench;

import static org.dithergen.bench.Timing.seconds;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Testbench;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verilog.Verilog;

/** The harness against bare Verilator. Each pair alternates, and the table has medians. */
public final class Speed {
  private static final int ROUNDS = 3;
  private static final long CYCLES = 30_000_000;
  private static final String MULTIPLIER = "multiplier --width 16 -N 256 --name top --scheme ";

  private final Path folder;
  private final Table table = new Table().row("what", "dithergen", "beside", "ratio");

  private Speed(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) throws Exception {
    try (Scratch scratch = new Scratch()) {
      Speed speed = new Speed(scratch.folder());
      speed.transactions("systematic", 8, 32);
      speed.transactions("systematic", 16, 256);
      speed.transactions("systematic", 12, 1000);
      speed.transactions("dither", 16, 256);
      speed.cycleMode();
      speed.firstResults();
      speed.memory();
      System.out.print(speed.table.markdown());
    }
  }

  private ProcessBuilder dithergen(String arguments) {
    return Timing.dithergen(folder, arguments);
  }

  /** Builds a program that only clocks the design, with the given C++ before each cycle. */
  private Path bare(Map<String, String> rtl, String drive, String observe, String flags)
      throws IOException {
    Path place = Files.createTempDirectory(folder, "bare");
    for (Map.Entry<String, String> file : rtl.entrySet()) {
      Files.writeString(place.resolve(file.getKey()), file.getValue());
    }
    Files.writeString(
        place.resolve("main.cpp"),
        """
        #include <cstdio>
        #include <cstdlib>
        #include "Vtop.h"
        int main(int, char** argv) {
          Vtop top;
          unsigned long r = 1, sum = 0;
          for (long cycle = 0, end = atol(argv[1]); cycle < end; cycle++) {
            top.rst = cycle == 0;
            %s
            top.clk = 0;
            top.eval();
            %s
            top.clk = 1;
            top.eval();
          }
          printf("%%lu\\n", sum);
        }
        """
            .formatted(drive, observe));
    Run.in(
            place,
            "verilator --cc --exe --build -j 2 --top-module top " + flags + "main.cpp",
            String.join(" ", rtl.keySet()))
        .ok();
    return place.resolve("obj_dir/Vtop");
  }

  private Path bareMultiplier(String line, int width, String flags) throws IOException {
    String drive =
        "top.in_valid = top.out_ready = 1; if (top.in_ready) { r = r * 6364136223846793005 + 1; top.x = r >> %d; top.y = uint32_t(r >> 16) >> %d; }"
            .formatted(Long.SIZE - width, Integer.SIZE - width);
    return bare(
        DesignUnderTest.of(Designs.of("multiplier name=top " + line)).rtl().verilog(),
        drive,
        "if (top.out_valid) sum += top.result;",
        flags);
  }

  private static String optimised() {
    return "-O3 --x-assign fast -MAKEFLAGS OPT_FAST=-O3 -MAKEFLAGS OPT_GLOBAL=-O3 ";
  }

  private void transactions(String scheme, int width, int length) throws Exception {
    Path bare =
        bareMultiplier(
            "scheme=%s width=%d length=%d".formatted(scheme, width, length), width, optimised());
    String design = "multiplier --scheme %s --width %d -N %d".formatted(scheme, width, length);
    Run.of(dithergen("generate " + design + " -o ip")).ok();
    for (String options : List.of("--jobs 1", "--jobs 2", "--rtl ip --jobs 1")) {
      String verify = "verify " + (options.contains("--rtl") ? "" : design + " ") + options;
      Run.of(dithergen(verify)).ok();
      String line = verify + " --count " + Math.max(100_000, 3 * CYCLES / length);
      compare(
          "`%s` multiplier, W = %d, N = %d, `%s`, against a bare -O3 loop"
              .formatted(scheme, width, length, options.replace(" ip", "")),
          "M cycles/s",
          () -> Timing.rates(dithergen(line))[0],
          () -> rate(bare));
    }
  }

  private double rate(Path bare) throws Exception {
    return CYCLES / 1e6 / seconds(() -> Run.in(folder, bare, CYCLES).ok());
  }

  private void cycleMode() throws Exception {
    ModuleBuilder m = new ModuleBuilder("top");
    Signal x = m.input("x", 8);
    m.output("y", m.feedback("total", 8, total -> total.add(x)));
    Module tiny = m.build();
    Path bare = bare(Verilog.emit(tiny), "top.x = cycle * 7;", "sum += top.y;", optimised());
    try (Simulation simulation = Testbench.of(tiny).start()) {
      Cycles batch = simulation.cycles(50_000);
      Callable<Long> checked =
          () -> {
            simulation.reset();
            long total = 0;
            for (long done = 0; done < CYCLES; done += batch.count()) {
              total = accumulate(simulation, batch, total);
            }
            return total;
          };
      compare(
          "cycle mode, 8-bit accumulator, every output checked, against a bare loop",
          "M cycles/s",
          () -> CYCLES / 1e6 / seconds(checked),
          () -> rate(bare));
    }
  }

  private static long accumulate(Simulation simulation, Cycles batch, long start) {
    Cycles.Column x = batch.port("x");
    Cycles.Column y = batch.port("y");
    for (int cycle = 0; cycle < batch.count(); cycle++) {
      x.set(cycle, cycle * 7 & 255);
    }
    simulation.run(batch);
    long total = start;
    for (int cycle = 0; cycle < batch.count(); cycle++) {
      if (y.get(cycle) != (total & 255)) {
        throw new AssertionError("wrong total in cycle " + cycle);
      }
      total += cycle * 7;
    }
    return total;
  }

  private void firstResults() throws Exception {
    AtomicInteger seed = new AtomicInteger(100);
    compare(
        "first result for a new design, against plain `verilator --build -j 2`",
        "s",
        () ->
            seconds(
                () ->
                    Run.of(
                            dithergen(
                                "verify "
                                    + MULTIPLIER
                                    + "dither --count 1 --seed "
                                    + seed.incrementAndGet()))
                        .ok()),
        () ->
            seconds(
                () ->
                    Run.in(folder, bareMultiplier("width=16 length=256 seed=" + seed, 16, ""), 600)
                        .ok()));
  }

  private void memory() throws Exception {
    compare(
        "peak memory of `verify --jobs 2` at 10 million operations, against 1 million (N = 4)",
        "MB",
        () -> peak(10_000_000),
        () -> peak(1_000_000));
  }

  private double peak(long count) throws Exception {
    return Timing.peakMegabytes(
        dithergen("verify multiplier --scheme systematic -N 4 --jobs 2 --count " + count));
  }

  private void compare(String what, String unit, Callable<Double> ours, Callable<Double> theirs)
      throws Exception {
    table.row(Timing.compared(what, unit, unit.equals("MB") ? 1 : ROUNDS, ours, theirs));
  }
}
