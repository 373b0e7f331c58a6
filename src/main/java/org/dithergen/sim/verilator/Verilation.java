package org.dithergen.sim.verilator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.PortCheck;
import org.dithergen.sim.driver.Setup;
import org.dithergen.support.Resources;
import org.dithergen.tools.BuildCache;
import org.dithergen.tools.Tool;

/** Turns a design into a program with Verilator, or finds that program in the cache. */
final class Verilation {
  private static final String EXECUTABLE = "simulation";

  private final Setup setup;

  private Verilation(Setup setup) {
    this.setup = setup;
  }

  static Path executable(Setup setup) throws IOException {
    return new Verilation(setup).build();
  }

  private Path build() throws IOException {
    Map<String, String> files = setup.verilog();
    List<String> ingredients = CxxBuild.ingredients();
    ingredients.addAll(verilatorFlags());
    Stream.of("driver.cpp", "design.cpp", "checks.cpp")
        .map(name -> Resources.text(Verilation.class, name))
        .forEach(ingredients::add);
    ingredients.add(wrapper());
    BuildCache.Recipe sources;
    boolean inertial;
    if (setup.isHandWritten()) {
      VerilatorSource source = VerilatorSource.of(files, setup.home());
      inertial = source.hasInertialDelays();
      PortCheck ports = setup.portCheck();
      ingredients.addAll(List.of(source.text(), ports.toString()));
      ingredients.addAll(source.arguments());
      sources =
          folder -> {
            source.write(folder);
            VerilatorProbe.check(ports, folder);
            return source.arguments();
          };
    } else {
      files.forEach((name, text) -> ingredients.addAll(List.of(name, text)));
      inertial = false;
      sources = folder -> Setup.write(files, folder);
    }
    return new BuildCache(setup.cache())
        .get("design", ingredients, folder -> compile(sources.build(folder), inertial, folder))
        .resolve(EXECUTABLE);
  }

  private List<String> verilatorFlags() {
    List<String> flags =
        new ArrayList<>(
            List.of(
                ("--cc --prefix Vtop --Mdir obj -O3 --x-initial unique --x-assign unique"
                        + " -Wno-fatal -Wno-lint -Wno-style --output-split 0")
                    .split(" ")));
    flags.addAll(List.of("--top-module", setup.benchName(), Setup.CHECKS_ON));
    flags.addAll(setup.isHandWritten() ? VerilatorSource.FLAGS : List.of("--no-timing"));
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
    return "`timescale %s\nmodule %s (%s);\n%sendmodule\n"
        .formatted(Setup.TIMESCALE, setup.benchName(), ports, setup.instance());
  }

  private List<String> compile(List<String> sources, boolean inertial, Path folder)
      throws IOException {
    CxxBuild cxx = new CxxBuild(setup);
    CompletableFuture<List<String>> runtime = cxx.runtime();
    List<String> arguments = verilatorFlags();
    Files.writeString(folder.resolve("bench.v"), wrapper());
    arguments.add("bench.v");
    arguments.addAll(sources);
    Tool.VERILATOR.run(folder, arguments);
    cxx.link(folder, EXECUTABLE, inertial, runtime);
    return List.of(EXECUTABLE);
  }
}
