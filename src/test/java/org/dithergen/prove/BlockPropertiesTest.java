package org.dithergen.prove;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Port;
import org.dithergen.testing.Designs;
import org.dithergen.verify.DesignUnderTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The prover can state its properties and invariants of every kind of block. No solver runs. */
class BlockPropertiesTest {
  static Stream<String> designs() {
    return Stream.concat(Designs.everyBlock(), Designs.everyStructure());
  }

  @ParameterizedTest
  @MethodSource("designs")
  void eachPropertyIsAnOutputOfTheBench(String line) {
    Design design = Designs.of(line);
    DesignUnderTest dut = DesignUnderTest.of(design);
    ProofBench bench = new ProofBench(dut.rtl().top());
    BlockProperties block = new BlockProperties(bench, dut, true);
    design
        .invariants()
        .ifPresent(invariants -> invariants.state(new GhostBench(bench, design, "", block)));
    assertThat(block.properties).hasSizeGreaterThanOrEqualTo(2);
    assertThat(bench.m.build().ports())
        .extracting(Port::name)
        .containsAll(block.properties.stream().map(ProofBench.Property::broken).toList());
  }
}
