package org.dithergen.sim.verilator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Setup;
import org.dithergen.support.Futures;
import org.dithergen.support.Resources;
import org.dithergen.tools.BuildCache;
import org.dithergen.tools.Tool;
import org.jspecify.annotations.Nullable;

/**
 * Compiles and links the C++ that Verilator wrote for a design.
 *
 * <p>Verilator's runtime, its headers and the driver are compiled once for all designs, and a
 * design is one translation unit. Make is not used, so paths may hold any character.
 */
final class CxxBuild {
  private static final String HEADER = "runtime.h";
  private static final Pattern DELAY =
      Pattern.compile("\\.delay\\((0x\\p{XDigit}+|\\d+)U[^;]*;([^;]*)");
  private static final String COROUTINES = "-std=gnu++20";

  /** Under clang, the runtime's own asserts would need libatomic, which not every system has. */
  private static final List<String> FLAGS =
      List.of("-std=gnu++17", "-O3", "-w", "-pipe", "-faligned-new", "-pthread", "-DNDEBUG");

  /** Past this much C++, optimising costs more time than it can win back. */
  private static final long OPTIMISED_BYTES = 1 << 20;

  private static @Nullable String verilatorHeaders;

  private final Setup setup;
  private final BuildCache cache;

  CxxBuild(Setup setup) {
    this.setup = setup;
    this.cache = new BuildCache(setup.cache());
  }

  /** All that a product depends on, besides its own source. */
  static List<String> ingredients() {
    List<String> all = new ArrayList<>(List.of(Tool.VERILATOR.version(), Tool.CXX.version()));
    all.addAll(Tool.CXX.command());
    all.addAll(FLAGS);
    all.add(Resources.text(CxxBuild.class, "design.h"));
    return all;
  }

  /** Starts on the objects that every design links with. */
  CompletableFuture<List<String>> runtime() {
    return CompletableFuture.supplyAsync(
        () -> {
          List<String> objects = new ArrayList<>();
          objects.add(object(Resources.text(CxxBuild.class, "checks.cpp")));
          objects.add(object(library("verilated_threads")));
          setup.waveform().ifPresent(file -> objects.add(object(library("verilated_vcd_c"))));
          setup.coverage().ifPresent(file -> objects.add(object(library("verilated_cov"))));
          objects.add(object(Resources.text(CxxBuild.class, "driver.cpp")));
          return objects;
        });
  }

  /**
   * Makes the program from folder/obj.
   *
   * @param inertial whether a net, a gate or a continuous assignment has a delay
   */
  void link(Path folder, String program, boolean inertial, CompletableFuture<List<String>> runtime)
      throws IOException {
    boolean delays =
        Files.readString(folder.resolve("obj/Vtop_classes.mk"), ISO_8859_1)
            .contains("VM_TIMING = 1");
    boolean small = writeUnit(folder, delays) < OPTIMISED_BYTES;
    List<String> compile = flags();
    compile.addAll(List.of(small ? "-O3" : "-O0", "-Iobj", "-c", "unit.cpp"));
    setup.coverage().ifPresent(file -> compile.add("-DVM_COVERAGE=1"));
    if (delays) {
      compile.addAll(List.of(COROUTINES, "-DUNSAFE_DELAY=" + longestUnsafeDelay(folder, inertial)));
    }
    if (!small || delays || setup.coverage().isPresent() || !compilesWithHeader(folder, compile)) {
      Tool.CXX.run(folder, compile);
    }
    List<String> link = new ArrayList<>(List.of("-pthread", "-s", "-o", program, "unit.o"));
    link.addAll(Futures.join(runtime));
    if (delays) {
      link.add(object(library("verilated_timing"), COROUTINES));
    }
    Tool.CXX.run(folder, link);
  }

  /**
   * The longest delay that Verilator may get wrong, in units of the time precision. It lets through
   * the pulses that a gate's delay swallows; and version 5.048 has one place for the value of a
   * delayed assignment, which the next one overwrites.
   */
  private static long longestUnsafeDelay(Path folder, boolean inertial) throws IOException {
    long longest = 0;
    for (Path file : generated(folder)) {
      for (MatchResult delay :
          DELAY.matcher(Files.readString(file, ISO_8859_1)).results().toList()) {
        if (inertial || delay.group(2).contains("vlSelfRef.__Vintraval")) {
          longest = Math.max(longest, Long.decode(delay.group(1)));
        }
      }
    }
    return longest;
  }

  private static List<Path> generated(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("obj"))) {
      return files.filter(file -> file.toString().endsWith(".cpp")).sorted().toList();
    }
  }

  /** Clang rejects a precompiled header once any system header in it has been updated. */
  private boolean compilesWithHeader(Path folder, List<String> compile) {
    List<String> arguments = new ArrayList<>(compile);
    arguments.addAll(List.of("-include", precompiledHeader().toString()));
    return Tool.CXX.attempt(folder, arguments, Duration.ofDays(1)).status() == 0;
  }

  /** Writes the one file that includes all of the design's C++, and returns how much that is. */
  private long writeUnit(Path folder, boolean delays) throws IOException {
    StringBuilder unit = new StringBuilder();
    long size = 0;
    for (Path file : generated(folder)) {
      unit.append("#include \"").append(file.getFileName()).append("\"\n");
      size += Files.size(file);
    }
    List<Port> ports = setup.module().ports();
    unit.append("#define PORTS(IN, OUT)");
    for (int index = 0; index < ports.size(); index++) {
      Port port = ports.get(index);
      unit.append(port.isInput() ? " IN(p" : " OUT(p").append(index);
      unit.append(", ").append(port.width()).append(")");
    }
    unit.append("\n#define WAVEFORM ").append(setup.waveform().isPresent() ? 1 : 0);
    unit.append("\n#define HAND_WRITTEN ").append(setup.isHandWritten() ? 1 : 0);
    unit.append("\n#define DELAYS ").append(delays ? 1 : 0);
    unit.append("\n#include \"design.cpp\"\n");
    Files.writeString(folder.resolve("unit.cpp"), unit);
    for (String name : List.of("design.cpp", "design.h")) {
      Files.writeString(folder.resolve(name), Resources.text(CxxBuild.class, name));
    }
    return size;
  }

  private static String library(String name) {
    return "#include \"" + name + ".cpp\"\n";
  }

  private String object(String source, String... options) {
    return shared(
            source,
            folder -> {
              Files.writeString(
                  folder.resolve("design.h"), Resources.text(CxxBuild.class, "design.h"));
              Files.writeString(folder.resolve("runtime.cpp"), source);
              List<String> arguments = flags();
              arguments.addAll(List.of(options));
              arguments.addAll(List.of("-c", "runtime.cpp", "-o", "runtime.o"));
              Tool.CXX.run(folder, arguments);
              return List.of("runtime.o");
            })
        .resolve("runtime.o")
        .toString();
  }

  /**
   * Clang records where a precompiled header's source was, and cache entries move when they are
   * done. So Verilator's own file is compiled, and one that includes it only stands beside the
   * product.
   */
  private Path precompiledHeader() {
    return shared(
            HEADER,
            folder -> {
              Files.writeString(folder.resolve(HEADER), "#include \"verilated.h\"\n");
              List<String> arguments = flags();
              arguments.addAll(List.of("-x", "c++-header", verilatorHeaders() + "/verilated.h"));
              arguments.addAll(List.of("-o", HEADER + ".gch"));
              Tool.CXX.run(folder, arguments);
              return List.of(HEADER, HEADER + ".gch");
            })
        .resolve(HEADER);
  }

  private Path shared(String source, BuildCache.Recipe recipe) {
    List<String> ingredients = ingredients();
    ingredients.addAll(List.of(verilatorHeaders(), source));
    return cache.get("runtime", ingredients, recipe);
  }

  private static List<String> flags() {
    List<String> flags = new ArrayList<>(FLAGS);
    flags.addAll(List.of("-I" + verilatorHeaders(), "-I" + verilatorHeaders() + "/vltstd"));
    return flags;
  }

  /** Asked once, and only when something must be compiled. */
  private static synchronized String verilatorHeaders() {
    if (verilatorHeaders == null) {
      String output = Tool.VERILATOR.run(Path.of("."), List.of("--getenv", "VERILATOR_ROOT"));
      String root = output.lines().filter(line -> line.startsWith("/")).findFirst().orElse("");
      verilatorHeaders = root.strip() + "/include";
    }
    return verilatorHeaders;
  }
}
