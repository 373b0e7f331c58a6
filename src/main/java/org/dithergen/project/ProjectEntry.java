package org.dithergen.project;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.pack.PackageSpec;
import org.dithergen.sim.driver.Includes;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;

/**
 * One design of a project, or one family.
 *
 * @param line where the project file has it
 * @param spec absent for a folder that the file only names
 * @param path its folder, as seen from the project file's
 * @param cases the ways in which it is to be verified. Those of a named folder hold its designs
 */
record ProjectEntry(int line, Optional<PackageSpec> spec, String path, List<Case> cases) {
  String name() {
    return spec.map(PackageSpec::name).orElseGet(() -> opened().get(0).rtl().name());
  }

  /** The catalogue's designs in it. */
  List<Design> designs() {
    return spec.map(PackageSpec::designs)
        .orElseGet(
            () ->
                opened().stream()
                    .flatMap(
                        dut ->
                            dut instanceof DesignUnderTest block
                                ? Stream.of(block.design())
                                : Stream.empty())
                    .toList());
  }

  /** The names of its Verilog files, each of which has the module of that name. */
  List<String> sources() {
    return spec.map(own -> own.verilog("").keySet().stream())
        .orElseGet(() -> opened().stream().flatMap(dut -> dut.rtl().verilog().keySet().stream()))
        .filter(file -> !Includes.isHeader(file))
        .distinct()
        .toList();
  }

  private List<UnderTest> opened() {
    return cases.stream().map(item -> ((Case.OfFolder) item.origin()).contents()).toList();
  }
}
