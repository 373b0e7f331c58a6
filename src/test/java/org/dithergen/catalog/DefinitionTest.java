package org.dithergen.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.hdl.Shape;
import org.dithergen.project.Case;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Designs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each block declares is complete, and true of its hardware. */
class DefinitionTest {
  static Stream<Block> blocks() {
    return Catalog.blocks().stream();
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void aDefinitionIsInAFileNamedAfterItsBlock(Block block) {
    assertThat(block.definition().getClass().getSimpleName())
        .isEqualToIgnoringCase(block.name().replace("-", "") + "Definition");
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void itReadsJustTheParametersThatItLists(Block block) {
    Set<String> read = new HashSet<>(block.defaults().keySet());
    read.addAll(block.definition().standIns().values().keySet());
    // These parameters exclude others or have no one default, so no one design reads them all.
    Designs.expand(
            "function activation=gamma max-error=0.2",
            "function table=0,0;1,1",
            "shaper shaping=hearing rate=48000",
            "shaper taps=1",
            "permutation order=nested reseed=true",
            "rounder stages=1 scheme=feedback channels=port max-channels=2",
            "{converter,mx,nvfp4,adder,fma,dot,rescale} stages=1 scheme=feedback channels=port max-channels=2",
            "matvec weights=1 activation=tanh")
        .filter(line -> line.startsWith(block.name() + " "))
        .forEach(line -> read.addAll(Designs.of(line).settings().values().keySet()));
    assertThat(read)
        .containsExactlyInAnyOrderElementsOf(
            block.parameters().stream().map(Parameter::name).toList());
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void itsProofSizesAreSmall(Block block) {
    Design design = block.small(block.definition().standIns());
    assertThat(design.blueprint().latency() + design.blueprint().interval())
        .isLessThan(takesFormats(block) ? 100 : 50);
    // A floating-point format is proved as it is, and so is sound.
    int widest = takesFormats(block) || block.name().equals("shaper") ? 32 : 12;
    assertThat(design.module().ports()).allMatch(port -> port.width() <= widest);
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void theTestsOfTheVerilogCoverIt(Block block) {
    assertThat(Designs.everyStructure().anyMatch(line -> line.startsWith(block.name() + " ")))
        .withFailMessage("add small sizes of %s to Designs.everyStructure()", block)
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim/smoke.yaml", "sim/nightly.yaml"})
  void aShippedSuiteNamesEveryBlock(Path suite) {
    List<Block> missing = new ArrayList<>(Catalog.blocks());
    blocksOf(suite).forEach(item -> missing.remove(item.block()));
    assertThat(missing).withFailMessage("add %s to %s", missing, suite).isEmpty();
  }

  @Test
  void everyFormatFitsItsPortAndHoldsTheModelsResults() {
    Designs.everyStructure()
        .filter(line -> !line.contains("entropy"))
        .forEach(DefinitionTest::checkFormats);
  }

  private static void checkFormats(String line) {
    Design design = Designs.of(line);
    for (PortStream stream : design.protocol().streams()) {
      for (Field field : stream.hasFrames() ? List.<Field>of() : stream.fields()) {
        Shape shape = design.portMap().place(field.port()).shape();
        assertThat(List.of(field.format().smallestCode(), field.format().largestCode()))
            .as("%s of %s", field.port(), line)
            .allMatch(code -> shape.holds(BigInteger.valueOf(code)));
      }
    }
    PortStream out = design.protocol().output();
    Behaviour.Reference model = design.reference();
    Supplier<Operation> stimulus = design.behaviour().stimulus(new SplittableRandom(1), 30);
    for (int i = 0; i < 30; i++) {
      long[] outputs = model.answer(stimulus.get());
      for (Field field : out.fields()) {
        assertThat(Arrays.stream(out.values(field, outputs)))
            .as("%s of %s", field.port(), line)
            .allMatch(
                code ->
                    code >= field.format().smallestCode() && code <= field.format().largestCode());
      }
    }
  }

  @Test
  void hardwareWithOtherStreamsThanDeclaredIsRefused() {
    Protocol ofACounter = Designs.of("counter length=4").protocol();
    assertThatThrownBy(() -> ofACounter.requireMatch(Designs.of("counter length=5").module()))
        .hasMessageContainingAll("in runs of 4", "in runs of 5");
  }

  /**
   * A comparison puts a new scheme on its other side in silence; a switch makes the compiler ask.
   */
  @Test
  void noCodeComparesWithOneScheme() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      assertThat(files.filter(Files::isRegularFile))
          .allSatisfy(
              file ->
                  assertThat(Files.readAllLines(file))
                      .as("%s", file)
                      .noneMatch(
                          line -> line.matches(".*[=!]= *(Scheme|Rounding|Variant)\\.[A-Z].*")));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim/smoke.yaml", "sim/nightly.yaml"})
  void aShippedSuiteUsesEveryOptionOfRounding(Path suite) {
    List<Case.OfBlock> cases = blocksOf(suite);
    for (Block block : List.of(Catalog.block("rounder"), Catalog.block("matmul"))) {
      List<Settings> given =
          cases.stream()
              .filter(item -> item.block().equals(block))
              .map(Case.OfBlock::settings)
              .toList();
      Set<String> added = new HashSet<>(block.defaults().keySet());
      added.removeAll(block.design(Settings.NONE).settings().values().keySet());
      assertThat(given.stream().flatMap(settings -> settings.values().keySet().stream()))
          .as("%s in %s", block, suite)
          .containsAll(added);
      assertThat(given.stream().flatMap(settings -> settings.get(Parameters.ROUNDING).stream()))
          .contains(Rounding.values());
    }
  }

  private static List<Case.OfBlock> blocksOf(Path suite) {
    return Designs.suite(suite).stream().map(item -> (Case.OfBlock) item.origin()).toList();
  }

  private static boolean takesFormats(Block block) {
    return block.parameters().stream()
        .map(Parameter::name)
        .anyMatch(FloatDefinitions.FROM.name()::equals);
  }
}
