package org.dithergen.sim;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.dithergen.Cleanup;
import org.dithergen.Internal;

/** An outside program, always run as a subprocess and never through a shell's word splitting. */
@Internal
public enum Tool {
  VERILATOR("verilator", "verilator", "--version"),
  CXX("g++", "g++", "--version"),
  IVERILOG("iverilog", "iverilog", "-V"),
  VVP("vvp", "iverilog", "-V"),
  YOSYS("yosys", "yosys", "-V"),
  ABC("yosys-abc", "yosys", "-h"),
  NEXTPNR_ICE40("nextpnr-ice40", "nextpnr-ice40", "--version");

  private static final Map<Tool, String> VERSIONS = new ConcurrentHashMap<>();
  private static final int QUOTED_LINES = 20;

  private final String command;
  private final String debianPackage;
  private final String versionFlag;

  Tool(String command, String debianPackage, String versionFlag) {
    this.command = command;
    this.debianPackage = debianPackage;
    this.versionFlag = versionFlag;
  }

  /** How a run ended, with stdout and stderr merged. */
  public record Result(int status, String output) {}

  /** The first line that the tool prints of its version. */
  public String version() {
    String known = VERSIONS.get(this);
    if (known == null) {
      known = run(Path.of("."), List.of(versionFlag)).lines().findFirst().orElse(command).strip();
      VERSIONS.put(this, known);
    }
    return known;
  }

  /** Runs the tool in a folder and returns its output; it must succeed. */
  public String run(Path folder, List<String> arguments) {
    return run(folder, arguments, Duration.ofDays(1));
  }

  /** As {@link #run(Path, List)}, for a tool that may never finish. */
  public String run(Path folder, List<String> arguments, Duration limit) {
    Result result = attempt(folder, arguments, limit);
    if (result.status() != 0) {
      throw failure("failed with status " + result.status(), result.output());
    }
    return result.output();
  }

  /** Runs the tool in a folder, and stops it at the limit; its status is the caller's to judge. */
  public Result attempt(Path folder, List<String> arguments, Duration limit) {
    Process process = start(builder(folder, arguments).redirectErrorStream(true));
    CompletableFuture<Boolean> overdue =
        new CompletableFuture<Boolean>()
            .completeOnTimeout(true, limit.toSeconds(), TimeUnit.SECONDS);
    CompletableFuture<Void> stopped = overdue.thenRun(() -> Cleanup.stop(process));
    try (InputStream output = process.getInputStream()) {
      process.getOutputStream().close();
      String text = new String(output.readAllBytes(), UTF_8);
      if (overdue.isDone()) {
        throw failure("was stopped after " + limit.toSeconds() + " s", text);
      }
      return new Result(process.onExit().join().exitValue(), text);
    } catch (IOException e) {
      throw new ToolException("lost contact with " + command + ": " + e.getMessage(), e);
    } finally {
      overdue.complete(false);
      stopped.join();
    }
  }

  /** The error for a run that went wrong, quoting the end of what the tool said. */
  public ToolException failure(String what, String output) {
    return new ToolException(command + " " + what + quote(output), null);
  }

  static String quote(String output) {
    List<String> lines = output.lines().filter(line -> !line.isBlank()).toList();
    List<String> last = lines.subList(Math.max(0, lines.size() - QUOTED_LINES), lines.size());
    return last.isEmpty() ? " and said nothing" : ":\n  " + String.join("\n  ", last);
  }

  private ProcessBuilder builder(Path folder, List<String> arguments) {
    List<String> line = new ArrayList<>(List.of(command));
    line.addAll(arguments);
    return new ProcessBuilder(line).directory(folder.toFile());
  }

  private Process start(ProcessBuilder builder) {
    try {
      return Cleanup.start(builder);
    } catch (IOException e) {
      throw new ToolException(
          "%s is not on PATH; install it (Debian and Ubuntu: apt-get install %s) or run through sim/with-tools"
              .formatted(command, debianPackage),
          e);
    }
  }
}
