package org.dithergen.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.sim.ToolException;
import org.dithergen.support.Cleanup;
import org.dithergen.support.Futures;

/** An outside program, always run as a subprocess and never through a shell's word splitting. */
public enum Tool {
  // Each floor is the first release with all that dithergen asks of the tool.
  VERILATOR("verilator", "verilator", "--version", "^Verilator (\\d+\\.\\d+)", "5.002"),
  CXX("g++", "g++", "--version", "(\\d+\\.\\d+)", ""),
  IVERILOG("iverilog", "iverilog", "-V", "^Icarus Verilog version (\\d+\\.\\d+)", "11.0"),
  VVP("vvp", "iverilog", "-V", "^Icarus Verilog runtime version (\\d+\\.\\d+)", ""),
  YOSYS("yosys", "yosys", "-V", "^Yosys (\\d+\\.\\d+)", "0.15"),
  ABC("yosys-abc", "yosys", "-h", "ABC (\\d+\\.\\d+)", ""),
  Z3("z3", "z3", "--version", "^Z3 version (\\d+\\.\\d+)", ""),
  NEXTPNR_ICE40("nextpnr-ice40", "nextpnr-ice40", "--version", "Version (\\d+\\.\\d+)", ""),
  STA("sta", "opensta", "-version", "^(\\d+\\.\\d+)", "");

  private static final Map<Tool, String> VERSIONS = new ConcurrentHashMap<>();
  private static final Pattern WARNING = Pattern.compile("(?i)\\bwarning\\b");
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*m");
  private static final int QUOTED_LINES = 20;

  private final String program;
  private final String debianPackage;
  private final String versionFlag;
  private final Pattern versionNumber;
  private final String oldest;

  Tool(String program, String debianPackage, String versionFlag, String number, String oldest) {
    this.program = program;
    this.debianPackage = debianPackage;
    this.versionFlag = versionFlag;
    this.versionNumber = Pattern.compile(number);
    this.oldest = oldest;
  }

  /** How a run ended, with stdout and stderr merged. */
  public record Result(int status, String output) {}

  /** The status of a run that was stopped at its limit. */
  private static final int OVERDUE = -1;

  /**
   * The line in which the tool states its version.
   *
   * @throws ToolException if the tool is missing or too old
   */
  public synchronized String version() {
    String known = VERSIONS.get(this);
    if (known == null) {
      Result result = execute(builder(Path.of("."), List.of(versionFlag)), Duration.ofMinutes(10));
      known = versionIn(succeeded(result));
      VERSIONS.put(this, known);
    }
    return known;
  }

  /** Asks for the version now, on another thread. Any error shows when it is needed. */
  public void askAhead() {
    Futures.daemon(
            () -> {
              try {
                version();
              } catch (ToolException shownLater) {
                VERSIONS.remove(this);
              }
            })
        .start();
  }

  /** Wrappers and interpreters may speak before the tool does. */
  public String versionIn(String output) {
    for (String line : output.lines().filter(WARNING.asPredicate().negate()).toList()) {
      Matcher number = versionNumber.matcher(line.strip());
      if (number.find()) {
        if (!oldest.isEmpty() && Arrays.compare(parts(number.group(1)), parts(oldest)) < 0) {
          throw new ToolException(
              "%s %s is too old; install %s or later".formatted(program, number.group(1), oldest),
              null);
        }
        return line.strip();
      }
    }
    return program + " of unknown version";
  }

  private static int[] parts(String number) {
    return Pattern.compile("\\.").splitAsStream(number).mapToInt(Integer::parseInt).toArray();
  }

  /** The words that start the tool. As in make, CXX may add a launcher or options. */
  public List<String> command() {
    String chosen = this == CXX ? StringUtils.trimToEmpty(System.getenv("CXX")) : "";
    if (chosen.isEmpty()) {
      return List.of(program);
    }
    List<String> words =
        new ArrayList<>(
            new File(chosen).isFile() ? List.of(chosen) : List.of(StringUtils.split(chosen)));
    // Builds run in folders of their own.
    if (words.get(0).contains("/")) {
      words.set(0, new File(words.get(0)).getAbsolutePath());
    }
    return words;
  }

  /** Runs the tool in a folder and returns its output; it must succeed. */
  public String run(Path folder, List<String> arguments) {
    return run(folder, arguments, Duration.ofDays(1));
  }

  /** As {@link #run(Path, List)}, for a tool that may never finish. */
  public String run(Path folder, List<String> arguments, Duration limit) {
    return succeeded(attempt(folder, arguments, limit));
  }

  /** Runs the tool in a folder with its stdout in a file; it must succeed. */
  public void runInto(Path file, Path folder, List<String> arguments) {
    version();
    succeeded(
        execute(builder(folder, arguments).redirectOutput(file.toFile()), Duration.ofDays(1)));
  }

  private String succeeded(Result result) {
    if (result.status() != 0) {
      throw failure("failed with status " + result.status(), result.output());
    }
    return result.output();
  }

  /** Runs the tool in a folder, and stops it at the limit; its status is the caller's to judge. */
  public Result attempt(Path folder, List<String> arguments, Duration limit) {
    requireRecent();
    return execute(builder(folder, arguments), limit);
  }

  /** As {@link #run(Path, List)}, but nothing if the tool had to be stopped at the limit. */
  public Optional<String> runWithin(Path folder, List<String> arguments, Duration limit) {
    requireRecent();
    return Optional.of(executeWithin(builder(folder, arguments), limit))
        .filter(result -> result.status() != OVERDUE)
        .map(this::succeeded);
  }

  private void requireRecent() {
    if (!oldest.isEmpty()) {
      version();
    }
  }

  private Result execute(ProcessBuilder builder, Duration limit) {
    Result result = executeWithin(builder, limit);
    if (result.status() == OVERDUE) {
      throw failure("was stopped after " + limit.toSeconds() + " s", result.output());
    }
    return result;
  }

  private Result executeWithin(ProcessBuilder builder, Duration limit) {
    boolean merged = builder.redirectOutput().file() == null;
    Process process = start(builder.redirectErrorStream(merged));
    CompletableFuture<Boolean> overdue =
        new CompletableFuture<Boolean>()
            .completeOnTimeout(true, limit.toSeconds(), TimeUnit.SECONDS);
    CompletableFuture<Void> stopped = overdue.thenRun(() -> Cleanup.stop(process));
    try (InputStream output = merged ? process.getInputStream() : process.getErrorStream()) {
      process.getOutputStream().close();
      String text = new String(output.readAllBytes(), UTF_8);
      return new Result(overdue.isDone() ? OVERDUE : process.onExit().join().exitValue(), text);
    } catch (IOException e) {
      throw new ToolException("lost contact with " + program + ": " + e.getMessage(), e);
    } finally {
      overdue.complete(false);
      stopped.join();
    }
  }

  /** The error for a run that went wrong, quoting the end of what the tool said. */
  public ToolException failure(String what, String output) {
    return new ToolException(String.join(" ", command()) + " " + what + quote(output), null);
  }

  public static String quote(String output) {
    List<String> lines =
        COLOUR.matcher(output).replaceAll("").lines().filter(line -> !line.isBlank()).toList();
    List<String> last = lines.subList(Math.max(0, lines.size() - QUOTED_LINES), lines.size());
    return last.isEmpty() ? " and said nothing" : ":\n  " + String.join("\n  ", last);
  }

  private ProcessBuilder builder(Path folder, List<String> arguments) {
    List<String> line = new ArrayList<>(command());
    line.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(line).directory(folder.toFile());
    // Every machine has this locale, and its messages are the ones that are parsed.
    builder.environment().put("LC_ALL", "C");
    return builder;
  }

  private Process start(ProcessBuilder builder) {
    try {
      return Cleanup.start(builder);
    } catch (IOException e) {
      if (!command().equals(List.of(program))) {
        throw new ToolException(
            "CXX names '%s', which cannot be run; set it to a C++ compiler, or unset it to use g++"
                .formatted(command().get(0)),
            e);
      }
      throw new ToolException(
          "%s is not on PATH; install it (Debian and Ubuntu: apt-get install %s) or run through sim/with-tools"
              .formatted(program, debianPackage),
          e);
    }
  }
}
