package org.dithergen.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.ConverterCalculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.RoundedCalculation;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.RandomSupply;
import org.dithergen.prove.ExactBias;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hardware that agrees with its model must still keep its promises. */
@Slow
class BoundsTest {
  @TempDir private Path folder;

  private static Verification promising(String line, double bias, double worst, long count) {
    DesignUnderTest own = DesignUnderTest.of(Designs.of(line));
    Bounds bounds = new Bounds("steps", bias, OptionalDouble.of(worst));
    DesignUnderTest dut =
        new DesignUnderTest(own.design(), own.sources(), own.latency(), own.interval(), bounds);
    return new Verification(dut, Simulator.BUILTIN, 1, OptionalLong.of(count));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "multiplier scheme=systematic width=8 length=5",
        "encoder scheme=systematic width=8 length=5",
        "matvec weights=0.3,0.7;0.5,-0.9 length=5",
        "outer rows=2 cols=1 length=5",
        "rounder signed=true",
        "matmul length=3 cols=2",
        "rounder width=63 bits=60",
        "converter",
        "converter from=uint64 to=bf16",
        "converter to=int64",
        "mx"
      })
  void anErrorPastTheBoundFails(String line) {
    assertThatThrownBy(promising(line, 100, 0.5, 200)::run)
        .isInstanceOf(Disagreement.class)
        .hasMessageContainingAll("hardware and model agree", "the stated worst error is 0.5");
  }

  /** Hardware and model both make e5m2, whose -0 is NaN in the format that is declared. */
  private static DesignUnderTest givingNanForZero() {
    Settings settings =
        Settings.NONE
            .with("from", "fp16")
            .with("to", "e5m2")
            .with("scheme", "nearest")
            .with("length", "1");
    Contract made = Catalog.block("converter").definition().define(new Choices(settings));
    RoundedCalculation declared =
        new ConverterCalculation(
            ConverterSpec.of(FloatFormat.FP16, FloatFormat.E5M2FNUZ, Rounding.NEAREST)
                .conversion()) {
          @Override
          public Reference reference(RandomSupply supply) {
            Reference golden = made.behaviour().reference(supply);
            Reference judge = super.reference(supply);
            return new Reference() {
              @Override
              public long[] answer(Operation operation) {
                return golden.answer(operation);
              }

              @Override
              public void compare(Operation operation, long[] outputs, Results results) {
                judge.compare(operation, outputs, results);
              }
            };
          }
        };
    return DesignUnderTest.of(
        Designs.having(
            Contract.of(made.hardware(), declared)
                .bounds(new Bounds("steps", 1e300, OptionalDouble.empty()))
                .build()));
  }

  @Test
  void nanInPlaceOfANumberIsPastEveryBound() {
    assertThatThrownBy(
            new Verification(givingNanForZero(), Simulator.BUILTIN, 1, OptionalLong.of(100_000))
                ::run)
        .isInstanceOf(Disagreement.class)
        .hasMessageContaining("are nan result steps off");
    assertThat(ExactBias.of(givingNanForZero(), Simulator.BUILTIN).bias()).isNaN();
  }

  @Test
  void cornersCount() {
    // Only a sample with a fraction of exactly one half is this far from its nearest integer.
    assertThatThrownBy(
            promising("rounder scheme=nearest width=32 bits=2 length=8", 1, 0.49999, 200)::run)
        .hasMessageMatching(".*are -?0\\.[45]\\d* result steps off.*");
  }

  @Test
  void aBiasThatCancelsOverAllOperandsFails() {
    assertThatThrownBy(promising("rounder scheme=nearest length=4", 0, 1, 5000)::run)
        .hasMessageContaining("whose exact fraction is in [0/4, 1/4) is -0.12");
  }

  @Test
  void aFolderIsHeldToItsManifest() throws IOException {
    Run.dithergen("generate rounder --scheme nearest -N 4 --name d -o", folder).ok();
    Supplier<Run> verify =
        () -> Run.dithergen("verify --simulator icarus --count 8000 --rtl", folder);
    assertThat(verify.get().ok())
        .containsPattern("bounds held +all \\d+ results within 0.5; bias within 0.5");
    Path manifest = folder.resolve("d.json");
    Files.writeString(
        manifest, Files.readString(manifest).replace("\"bias\": 0.5", "\"bias\": 0.02"));
    Run run = verify.get();
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("FAIL d", "the stated bound is 0.02").doesNotContain("waveform");
  }

  private static Optional<String> verdict(
      int groups, int size, double laps, IntToDoubleFunction error) {
    BiasCheck check = new BiasCheck();
    for (int group = 0; group < groups; group++) {
      double shared = error.applyAsDouble(group);
      IntStream.range(0, size).forEach(i -> check.add(shared, 0));
      check.endGroup();
    }
    return check.violation(new Bounds("steps", 0, OptionalDouble.empty()), laps);
  }

  @Test
  void chanceIsNotBias() {
    SplittableRandom random = new SplittableRandom(1);
    for (int groups = 1; groups < 5000; groups += 1 + groups / 8) {
      assertThat(verdict(groups, 1, 0, g -> random.nextInt(1000) == 0 ? 0.999 : -0.001))
          .as("skewed")
          .isEmpty();
      assertThat(verdict(groups, 300, 0, g -> random.nextDouble(-1, 1))).as("shared").isEmpty();
    }
    double[] period = random.doubles(100, -1, 1).toArray();
    assertThat(verdict(1_000_000, 1, 10_000, g -> period[g % 100])).isEmpty();
    assertThat(verdict(1_000_000, 1, 0, g -> period[g % 100])).isPresent();
    assertThat(verdict(10_000, 1, 0, g -> random.nextDouble(-0.45, 0.55))).isPresent();
  }

  /** Many laps of a 17-bit generator, and blocks in which every error has the same sign. */
  @ParameterizedTest
  @ValueSource(strings = {"length=1000 stride=1 width=3 bits=2"})
  void aSoundRounderPassesALongRun(String sizes) {
    DesignUnderTest dut = DesignUnderTest.of(Designs.of("rounder scheme=systematic " + sizes));
    assertThat(
            new Verification(dut, Simulator.VERILATOR, 1, OptionalLong.of(2_000_000))
                .run()
                .bounds())
        .contains("bias within 0, plus 0.0");
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(strings = {"length=1 width=16 bits=2"})
  void soDoesOneWhoseGeneratorLaps(String sizes) {
    aSoundRounderPassesALongRun(sizes);
  }
}
