package org.dithergen.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.dithergen.hdl.Port;

/** Turns a design into a program with Verilator, or finds that program in the cache. */
final class Verilation {
  private static final String EXECUTABLE = "simulation";

  private final Setup setup;

  private Verilation(Setup setup) {
    this.setup = setup;
  }

  static Path executable(Setup setup) {
    return new Verilation(setup).build();
  }

  private Path build() {
    Map<String, String> files = setup.verilog();
    List<String> ingredients = CxxBuild.ingredients();
    ingredients.addAll(verilatorFlags());
    Stream.of("driver.cpp", "design.cpp").map(CxxBuild::resource).forEach(ingredients::add);
    ingredients.add(wrapper());
    files.forEach((name, text) -> ingredients.addAll(List.of(name, text)));
    return new BuildCache(setup.cache())
        .get("design", ingredients, folder -> compile(files, folder))
        .resolve(EXECUTABLE);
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
    CxxBuild cxx = new CxxBuild(setup);
    CompletableFuture<List<String>> runtime = cxx.runtime();
    List<String> arguments = verilatorFlags();
    Files.writeString(folder.resolve("bench.v"), wrapper());
    arguments.addAll(Setup.write(files, folder));
    arguments.add("bench.v");
    Tool.VERILATOR.run(folder, arguments);
    cxx.link(folder, EXECUTABLE, runtime);
    return List.of(EXECUTABLE);
  }
}
