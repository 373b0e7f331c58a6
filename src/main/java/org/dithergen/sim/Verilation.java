package org.dithergen.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.dithergen.hdl.Port;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a design with Verilator and g++.
 *
 * <p>Verilator's runtime, its headers and the driver are compiled once for all designs, and a
 * design is one translation unit. Make is not used, so paths may hold any character.
 */
final class Verilation {
  private static final String EXECUTABLE = "simulation";
  private static final String HEADER = "runtime.h";
  private static final List<String> CXX_FLAGS =
      List.of("-std=gnu++17", "-O3", "-w", "-pipe", "-faligned-new", "-pthread");

  /** Past this much C++, optimising costs more time than it can win back. */
  private static final long OPTIMISED_BYTES = 1 << 20;

  private final Setup setup;
  private final BuildCache cache;

  private Verilation(Setup setup) {
    this.setup = setup;
    this.cache = new BuildCache(setup.cache());
  }

  static Path executable(Setup setup) {
    return new Verilation(setup).build();
  }

  private Path build() {
    // The two versions take a process each, so ask for them together.
    CompletableFuture<String> compiler = CompletableFuture.supplyAsync(Tool.CXX::version);
    Map<String, String> files = setup.verilog();
    List<String> ingredients = new ArrayList<>(List.of(Tool.VERILATOR.version(), join(compiler)));
    ingredients.addAll(CXX_FLAGS);
    ingredients.addAll(verilatorFlags());
    Stream.of("driver.cpp", "design.cpp", "design.h").forEach(f -> ingredients.add(resource(f)));
    ingredients.add(wrapper());
    files.forEach((name, text) -> ingredients.addAll(List.of(name, text)));
    return cache.get("design", ingredients, folder -> compile(files, folder)).resolve(EXECUTABLE);
  }

  private List<String> verilatorFlags() {
    List<String> flags =
        new ArrayList<>(
            List.of(
                ("--cc --prefix Vtop --Mdir obj -Irtl -O3 --x-initial unique --x-assign unique"
                        + " --no-timing -Wno-fatal -Wno-lint -Wno-style --output-split 0")
                    .split(" ")));
    flags.addAll(List.of("--top-module", setup.benchName()));
    setup.waveform().ifPresent(file -> flags.add("--trace"));
    setup
        .coverage()
        .ifPresent(file -> flags.addAll(List.of("--coverage-line", "--coverage-toggle")));
    return flags;
  }

  /** A top with fixed port names, so that no name of the design's reaches the C++. */
  private String wrapper() {
    StringBuilder ports = new StringBuilder("input wire clk, input wire rst");
    List<Port> all = setup.module().ports();
    for (int index = 0; index < all.size(); index++) {
      Port port = all.get(index);
      ports.append(port.isInput() ? ",\n  input" : ",\n  output");
      ports.append(" wire [").append(port.width() - 1).append(":0] p").append(index);
    }
    return "module " + setup.benchName() + " (" + ports + ");\n" + setup.instance() + "endmodule\n";
  }

  private List<String> compile(Map<String, String> files, Path folder) throws IOException {
    CompletableFuture<List<String>> runtime = CompletableFuture.supplyAsync(this::runtimeObjects);
    List<String> arguments = verilatorFlags();
    Files.writeString(folder.resolve("bench.v"), wrapper());
    arguments.addAll(Setup.write(files, folder));
    arguments.add("bench.v");
    Tool.VERILATOR.run(folder, arguments);

    long size = writeUnit(folder);
    List<String> compile = compilerFlags();
    if (setup.coverage().isPresent()) {
      compile.add("-DVM_COVERAGE=1");
    } else if (size < OPTIMISED_BYTES) {
      compile.addAll(List.of("-include", precompiledHeader().toString()));
    }
    compile.addAll(List.of(size < OPTIMISED_BYTES ? "-O3" : "-O0", "-Iobj", "-c", "unit.cpp"));
    Tool.CXX.run(folder, compile);

    List<String> link = new ArrayList<>(List.of("-pthread", "-s", "-o", EXECUTABLE, "unit.o"));
    link.addAll(join(runtime));
    Tool.CXX.run(folder, link);
    return List.of(EXECUTABLE);
  }

  /** Writes the one file that includes all of the design's C++, and returns how much that is. */
  private long writeUnit(Path folder) throws IOException {
    StringBuilder unit = new StringBuilder();
    long size = 0;
    try (Stream<Path> generated = Files.list(folder.resolve("obj"))) {
      for (Path file : generated.filter(f -> f.toString().endsWith(".cpp")).sorted().toList()) {
        unit.append("#include \"").append(file.getFileName()).append("\"\n");
        size += Files.size(file);
      }
    }
    List<Port> ports = setup.module().ports();
    unit.append("#define PORTS(IN, OUT)");
    for (int index = 0; index < ports.size(); index++) {
      Port port = ports.get(index);
      unit.append(port.isInput() ? " IN(p" : " OUT(p").append(index);
      unit.append(", ").append(port.width()).append(")");
    }
    unit.append("\n#define WAVEFORM ").append(setup.waveform().isPresent() ? 1 : 0);
    unit.append("\n#include \"design.cpp\"\n");
    Files.writeString(folder.resolve("unit.cpp"), unit);
    copyResources(folder);
    return size;
  }

  private List<String> runtimeObjects() {
    List<String> sources = new ArrayList<>(List.of("verilated", "verilated_threads"));
    setup.waveform().ifPresent(file -> sources.add("verilated_vcd_c"));
    setup.coverage().ifPresent(file -> sources.add("verilated_cov"));
    List<String> objects = new ArrayList<>();
    for (String source : sources) {
      objects.add(shared(source + ".o", "#include \"" + source + ".cpp\"\n"));
    }
    objects.add(shared("driver.o", resource("driver.cpp")));
    return objects;
  }

  private Path precompiledHeader() {
    return Path.of(shared(HEADER + ".gch", "#include \"verilated.h\"\n")).resolveSibling(HEADER);
  }

  /** A product that does not depend on the design. */
  private String shared(String product, String text) {
    List<String> ingredients = new ArrayList<>(CXX_FLAGS);
    ingredients.addAll(
        List.of(Tool.VERILATOR.version(), Tool.CXX.version(), resource("design.h"), text));
    String source = product.startsWith(HEADER) ? HEADER : "runtime.cpp";
    BuildCache.Recipe recipe =
        folder -> {
          copyResources(folder);
          Files.writeString(folder.resolve(source), text);
          List<String> arguments = compilerFlags();
          arguments.addAll(List.of("-c", source, "-o", product));
          Tool.CXX.run(folder, arguments);
          return List.of(source, product);
        };
    return cache.get("runtime", ingredients, recipe).resolve(product).toString();
  }

  private static List<String> compilerFlags() {
    List<String> flags = new ArrayList<>(CXX_FLAGS);
    flags.addAll(List.of("-I" + Installation.include(), "-I" + Installation.include() + "/vltstd"));
    return flags;
  }

  private static void copyResources(Path folder) throws IOException {
    for (String name : List.of("design.cpp", "design.h")) {
      Files.writeString(folder.resolve(name), resource(name));
    }
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Verilation.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> T join(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Where Verilator keeps its C++; asked once, and only when something must be compiled. */
  private static final class Installation {
    private static @Nullable String include;

    private Installation() {}

    static synchronized String include() {
      if (include == null) {
        List<String> query = List.of("--getenv", "VERILATOR_ROOT");
        // Perl may warn about the locale first.
        String output = Tool.VERILATOR.run(Path.of("."), query).strip();
        include = output.substring(output.lastIndexOf('\n') + 1) + "/include";
      }
      return include;
    }
  }
}
