package org.dithergen.sim.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.dithergen.hdl.Check;
import org.dithergen.sim.ToolException;
import org.dithergen.support.Cleanup;
import org.dithergen.support.Futures;
import org.dithergen.tools.Tool;
import org.dithergen.verilog.CheckMarks;
import org.jspecify.annotations.Nullable;

/** A running simulator: its pipes, and the end of what it has said on stderr. */
public final class SimulatorProcess implements AutoCloseable {
  private static final int LOG_BYTES = 16 * 1024;

  private final String name;
  private final Process process;
  private final StringBuilder log = new StringBuilder();
  private final StringBuilder line = new StringBuilder();
  private final Set<Check> covered = ConcurrentHashMap.newKeySet();
  private final Thread logReader;

  public SimulatorProcess(String name, Path folder, List<String> command) throws IOException {
    this.name = name;
    this.process = Cleanup.start(new ProcessBuilder(command).directory(folder.toFile()));
    // Drained at all times: a full stderr pipe would stall the simulator for good.
    logReader = Futures.daemon(this::drainLog);
    logReader.start();
  }

  public OutputStream requests() {
    return process.getOutputStream();
  }

  public InputStream replies() {
    return process.getInputStream();
  }

  public String log() {
    synchronized (log) {
      return log.toString();
    }
  }

  /** Adds to the log what the design printed elsewhere. */
  public void print(String text) {
    synchronized (log) {
      log.append(text).delete(0, Math.max(0, log.length() - LOG_BYTES));
      line.append(text);
      int end = line.lastIndexOf("\n");
      if (end >= 0 && line.indexOf("cover reached") >= 0) {
        line.substring(0, end)
            .lines()
            .flatMap(each -> CheckMarks.event(each).stream())
            .map(CheckMarks.Event::check)
            .filter(check -> check.kind() == Check.Kind.COVER)
            .forEach(covered::add);
      }
      line.delete(0, Math.max(end + 1, line.length() - LOG_BYTES));
    }
  }

  /** Noted as they are printed, since the log keeps only its end. */
  public Set<Check> covered() {
    return covered;
  }

  public void kill() {
    Cleanup.stop(process);
  }

  /** The error for a simulator whose replies stopped short. */
  public ToolException died(@Nullable IOException cause) {
    awaitEnd(2);
    int status = process.isAlive() ? 0 : process.exitValue();
    String how =
        status > 128
            ? "was killed by signal " + (status - 128)
            : "ended early with status " + status;
    return new ToolException("the " + name + " simulation " + how + Tool.quote(log()), cause);
  }

  /** Ends the input, on which a healthy simulator finishes its files and exits. */
  public void endRequests() {
    try {
      requests().close();
    } catch (IOException alreadyGone) {
      kill();
    }
  }

  @Override
  public void close() {
    endRequests();
    awaitEnd(10);
  }

  private void awaitEnd(int seconds) {
    try {
      if (!process.waitFor(seconds, TimeUnit.SECONDS)) {
        kill();
      }
      logReader.join(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      kill();
    }
  }

  private void drainLog() {
    char[] chunk = new char[LOG_BYTES];
    try (Reader stderr = new InputStreamReader(process.getErrorStream(), UTF_8)) {
      for (int count = stderr.read(chunk); count >= 0; count = stderr.read(chunk)) {
        print(new String(chunk, 0, count));
      }
    } catch (IOException closed) {
      kill();
    }
  }
}
