package org.dithergen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** list and --help lead to a block, and say what is true of it. */
class HelpTest {
  static List<Block> blocks() {
    return Catalog.blocks();
  }

  private static List<String> options(String help) {
    return Pattern.compile("(?m)^ {2,6}(?:-\\w, )?--([a-z-]+)")
        .matcher(help)
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  @Test
  void blocksAreListedUnderTheirUse() {
    assertThat(Run.dithergen("list").ok())
        .containsSubsequence(
            "sound and video", "\nshaper ", "accelerator", "\nfma ", "on pulses", "\nfir ");
    assertThat(Run.dithergen("generate --help").ok())
        .containsSubsequence("sound and video", "shaper")
        .doesNotContain("--shaping");
    assertThat(Run.dithergen("generate nothing --help").ok()).contains("shaper");
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void aCommandShowsJustTheNamedBlocksParameters(Block block) {
    List<String> shown =
        new ArrayList<>(options(Run.dithergen("prove", block.name(), "--help").ok()));
    shown.removeAll(
        options(Run.dithergen("prove --help").ok()).stream()
            .filter(own -> !own.equals("bias") || !block.name().equals("matvec"))
            .toList());
    List<String> own = block.parameters().stream().map(Parameter::name).toList();
    assertThat(shown).hasSameElementsAs(own);
    assertThat(options(Run.dithergen("list", block.name()).ok())).isEqualTo(own);
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void everyChoiceThatTheHelpOffersIsTaken(Block block) {
    assertThat(block.help())
        .isNotEmpty()
        .allSatisfy(
            (parameter, help) -> {
              Matcher choices = Pattern.compile("^([a-z][a-z, -]*): ").matcher(help);
              // A function is given in one way only, and its stand-in is a formula.
              if (choices.find()
                  && !Parameters.COMMON.contains(parameter)
                  && !(block.name().equals("function") && parameter.name().equals("activation"))) {
                for (String choice : choices.group(1).split(", ")) {
                  Settings settings = block.definition().standIns().with(parameter.name(), choice);
                  assertThatCode(() -> block.design(settings))
                      .as(parameter.name() + " " + choice)
                      .doesNotThrowAnyException();
                }
              }
            });
  }

  @Test
  void aSharedParameterIsExplainedForEachBlock() {
    assertThat(Run.dithergen("generate fir --help").ok())
        .contains("Bits of a signed sample, 2..24. Default: 12.");
    assertThat(Run.dithergen("generate rounder --help").ok())
        .contains("Bits of a sample, 1..63. Default: 16.");
  }

  @Test
  void quantizeOffersNoOptionForPorts() {
    assertThat(Run.dithergen("quantize --help").ok())
        .contains("--lfsr-bits")
        .doesNotContain("--entropy", "--reset", "--interface", "--name");
  }

  @Test
  void aLikelySlipIsNamed() {
    Run.dithergen("generate chip.yaml").refused("--project");
    Run.dithergen("verify ip/rounder").refused("--rtl");
    Run.dithergen("verify --rtl ip/nothing").refused("no such folder");
    Run.dithergen("generate rounder -W 26").refused("did you mean '--width'");
    Run.dithergen("generate fir --weights w.csv").refused("at run time");
  }
}
