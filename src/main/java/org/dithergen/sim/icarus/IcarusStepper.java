package org.dithergen.sim.icarus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Port;
import org.dithergen.sim.ToolException;
import org.dithergen.sim.driver.CycleTimeout;
import org.dithergen.sim.driver.FailedCheck;
import org.dithergen.sim.driver.Pins;
import org.dithergen.sim.driver.ResetLevel;
import org.dithergen.sim.driver.Setup;
import org.dithergen.sim.driver.SimulatorProcess;
import org.dithergen.sim.driver.Stepper;
import org.dithergen.support.Cleanup;
import org.dithergen.support.Futures;
import org.dithergen.tools.Tool;
import org.jspecify.annotations.Nullable;

/** Steps Icarus Verilog through the bench of {@link IcarusProgram}. */
public final class IcarusStepper implements Stepper {
  private static final int WATCH_MILLISECONDS = 100;
  private static final Pattern MISSING_DATA =
      Pattern.compile("\\w+: .*:\\d+: \\$readmem[hb]: Unable to open (.*) for reading\\.");

  private final Setup setup;
  private final Pins pins;
  private final Path folder;
  private final SimulatorProcess child;
  private final BufferedReader stdout;
  private final ScheduledFuture<?> watching;
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(Futures::daemon);

  /** Odd while a step waits for its reply. */
  private final AtomicLong progress = new AtomicLong();

  private long progressSeen;
  private long millisecondsSpent;
  private volatile boolean stuck;
  private long cycle;
  private boolean failed;

  public IcarusStepper(Setup setup) throws IOException {
    this.setup = setup;
    pins = new Pins(setup.module().ports());
    folder = Cleanup.scratchFolder();
    try {
      child =
          new SimulatorProcess(
              "Icarus", setup.home(), IcarusProgram.command(setup, folder, waveform()));
    } catch (IOException | RuntimeException e) {
      Cleanup.delete(folder);
      throw e;
    }
    stdout = new BufferedReader(new InputStreamReader(child.replies(), UTF_8));
    watching =
        watchdog.scheduleWithFixedDelay(
            this::watch, WATCH_MILLISECONDS, WATCH_MILLISECONDS, TimeUnit.MILLISECONDS);
  }

  private Path waveform() {
    return folder.resolve("waveform.vcd");
  }

  /**
   * Counts its own turns, so that time in which the machine slept is not held against the design.
   */
  private void watch() {
    long now = progress.get();
    millisecondsSpent =
        now == progressSeen && now % 2 == 1 ? millisecondsSpent + WATCH_MILLISECONDS : 0;
    progressSeen = now;
    if (millisecondsSpent > setup.cycleTimeout().toMillis()) {
      stuck = true;
      child.kill();
    }
  }

  @Override
  public String description() {
    return Tool.IVERILOG.version().replaceFirst(" version (\\S+).*", " $1");
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // The bench has the same numbers.
  public void step(long[] values, ResetLevel reset, boolean dump, BitSet unknown) {
    StringBuilder request = new StringBuilder(reset.ordinal() + " ").append(dump ? '1' : '0');
    for (int index = 0; index < pins.ports.size(); index++) {
      Port port = pins.ports.get(index);
      if (port.isInput()) {
        int offset = pins.offset(index);
        request.append(' ').append(Long.toHexString(values[offset + Pins.words(port) - 1]));
        for (int word = Pins.words(port) - 2; word >= 0; word--) {
          request.append(HexFormat.of().toHexDigits(values[offset + word]));
        }
      }
    }
    parse(exchange(request.append('\n').toString(), reset == ResetLevel.HELD), values, unknown);
  }

  private String exchange(String request, boolean reset) {
    progress.incrementAndGet();
    failed = true;
    try {
      child.requests().write(request.getBytes(UTF_8));
      child.requests().flush();
      String outputs = readCycle(reset).orElseThrow(() -> died(null));
      failed = false;
      cycle++;
      return outputs;
    } catch (IOException e) {
      throw died(e);
    } finally {
      progress.incrementAndGet();
    }
  }

  private ToolException died(@Nullable IOException cause) {
    return stuck
        ? CycleTimeout.exceeded("Icarus", cycle, setup.cycleTimeout(), log())
        : child.died(cause);
  }

  /** Reads to the end of a cycle and returns its outputs, or nothing if the simulator has ended. */
  private Optional<String> readCycle(boolean reset) throws IOException {
    String outputs = "";
    for (String line = stdout.readLine(); line != null; line = stdout.readLine()) {
      int mark = line.indexOf(IcarusProgram.MARK);
      int letter = mark + IcarusProgram.MARK.length();
      if (mark < 0 || letter == line.length()) {
        print(line);
        continue;
      }
      child.print(line.substring(0, mark));
      String rest = line.substring(letter + 1);
      switch (line.charAt(letter)) {
        case IcarusProgram.OUTPUTS -> outputs = rest;
        case IcarusProgram.CHECK -> judge(readCheck(rest), reset);
        case IcarusProgram.CYCLE_DONE -> {
          return Optional.of(outputs);
        }
        default -> print(line.substring(mark));
      }
    }
    return Optional.empty();
  }

  private void print(String line) {
    child.print(line + "\n");
    Matcher missing = MISSING_DATA.matcher(line);
    if (missing.find()) {
      throw FailedCheck.missingData(missing.group(1), setup);
    }
  }

  private FailedCheck readCheck(String place) throws IOException {
    StringBuilder text = new StringBuilder();
    String end = IcarusProgram.MARK + IcarusProgram.CHECK_DONE;
    for (String line = stdout.readLine();
        line != null && !line.equals(end);
        line = stdout.readLine()) {
      text.append(line).append('\n');
    }
    return new FailedCheck(
        StringUtils.substringAfter(place, " "),
        Integer.parseInt(StringUtils.substringBefore(place, " ")),
        text.toString());
  }

  private void judge(FailedCheck check, boolean reset) {
    if (!reset || (cycle == 0 && check.countsAtPowerUp(setup))) {
      throw check.error(setup, cycle);
    }
  }

  private void parse(String reply, long[] values, BitSet unknown) {
    int start = 0;
    for (int index = 0; index < pins.ports.size(); index++) {
      Port port = pins.ports.get(index);
      if (!port.isInput()) {
        int end = reply.indexOf(' ', start);
        if (end < 0) {
          throw child.died(null);
        }
        unknown.set(index, !reply.substring(start, end).chars().allMatch(HexFormat::isHexDigit));
        for (int word = 0; word < Pins.words(port); word++) {
          int to = end - 16 * word;
          values[pins.offset(index) + word] =
              unknown.get(index)
                  ? 0
                  : HexFormat.fromHexDigitsToLong(reply, Math.max(start, to - 16), to);
        }
        start = end + 1;
      }
    }
  }

  @Override
  public Set<Check> covered() {
    return child.covered();
  }

  @Override
  public String log() {
    return child.log();
  }

  @Override
  public void close() {
    try (child) {
      // After a failure, only a waveform is worth the wait for the end of the cycle.
      if (failed && setup.waveform().isEmpty()) {
        child.kill();
      }
      progress.incrementAndGet();
      child.endRequests();
      if (failed) {
        stdout.transferTo(Writer.nullWriter());
      } else {
        readCycle(false);
      }
      if (setup.waveform().isPresent() && Files.exists(waveform())) {
        try (OutputStream out = Files.newOutputStream(setup.waveform().get())) {
          Files.copy(waveform(), out);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      watching.cancel(false);
      watchdog.shutdown();
      Cleanup.delete(folder);
    }
  }
}
