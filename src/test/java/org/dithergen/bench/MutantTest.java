package org.dithergen.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.catalog.Design;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Slow
class MutantTest {
  @Nightly
  @Test
  void proveHoldsNothingAgainstTheOriginal() {
    DesignUnderTest dut = DesignUnderTest.of(Designs.of("rounder scheme=nearest width=3 bits=1"));
    assertThat(new Mutant(dut, Mutant.Kind.LOGIC, "none").refutation(10)).isEmpty();
    assertThat(Mutant.draw(List.of(dut.design()), Mutant.Kind.LOGIC, 3, 1))
        .anyMatch(mutant -> mutant.refutation(10).isPresent());
  }

  /**
   * The prover must not call a real fault harmless, or the count of survivors would mean nothing.
   */
  @Test
  void aMutantIsEitherCaughtOrEquivalent() throws IOException {
    Design design = Designs.of("multiplier scheme=systematic width=4 length=5");
    Map<String, String> gold = DesignUnderTest.of(design).rtl().verilog();
    assertThat(
            new Miter(design, gold, replaced(gold, "endmodule", "wire spare; endmodule"), true)
                .prove())
        .isEqualTo(Miter.Verdict.EQUIVALENT);
    for (Mutant mutant : Mutant.draw(List.of(design), Mutant.Kind.LOGIC, 3, 1)) {
      assertThat(mutant.isCaught(Simulator.ICARUS))
          .as(mutant.change())
          .isNotEqualTo(mutant.isEquivalent());
    }
  }

  private static Map<String, String> replaced(
      Map<String, String> files, String before, String after) {
    Map<String, String> other = new HashMap<>(files);
    other.replaceAll((file, text) -> text.replace(before, after));
    assertThat(other).isNotEqualTo(files);
    return other;
  }

  @Test
  void otherCommentsNeedNoProof() throws IOException {
    Design design = Designs.of("fma from=fp32 to=fp32 scheme=toward-zero stages=3");
    Map<String, String> gold = DesignUnderTest.of(design).rtl().verilog();
    assertThat(new Miter(design, gold, replaced(gold, "// ", "// one\n// two "), false).prove())
        .isEqualTo(Miter.Verdict.EQUIVALENT);
  }

  @Test
  void theMiterSeesDataThatIsNotValidOnlyWhenAskedTo() throws IOException {
    Design design = Designs.of("rounder scheme=nearest width=3 bits=2 name=top");
    Map<String, String> gold = DesignUnderTest.of(design).rtl().verilog();
    Map<String, String> other = replaced(gold, "if (arrives) result", "if (enable) result");
    assertThat(new Miter(design, gold, other, true).prove()).isEqualTo(Miter.Verdict.EQUIVALENT);
    assertThat(new Miter(design, gold, other, false).prove()).isEqualTo(Miter.Verdict.DIFFERENT);
  }

  @ParameterizedTest
  @CsvSource({"STALL, sync", "RESET, async", "PARAMETER, sync"})
  void eachKindIsDrawnAndCaught(Mutant.Kind kind, String reset) {
    List<Mutant> mutants =
        Mutant.draw(
            List.of(Designs.of("rounder scheme=stochastic width=6 bits=2 reset=" + reset)),
            kind,
            1,
            1);
    assertThat(mutants).hasSize(1).allMatch(mutant -> mutant.isCaught(Simulator.ICARUS));
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({"RESET, sync"})
  void soIsAChangeToASynchronousReset(Mutant.Kind kind, String reset) {
    eachKindIsDrawnAndCaught(kind, reset);
  }

  /** The counter is cleared before each use, and the timer is not. */
  @ParameterizedTest
  @CsvSource({"_counter.v, true", "_timer, false"})
  void aResetThatWaitsForTheClockIsHarmlessOnlyIfNothingNeedsIt(String file, boolean harmless)
      throws IOException {
    Design design = Designs.of("multiplier scheme=systematic width=3 length=4 reset=async");
    Mutant mutant =
        Mutant.draw(List.of(design), Mutant.Kind.RESET, 99, 1).stream()
            .filter(each -> each.change().contains(file))
            .findFirst()
            .orElseThrow();
    assertThat(mutant.isEquivalent()).isEqualTo(harmless);
  }
}
