package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.numeric.ScaledStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.ConverterCalculation;
import org.dithergen.hdl.Port;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.ScaleRule;
import org.dithergen.testing.Designs;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Verification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The latency that is asked for, and scale groups of any size. Verification holds each to its
 * stated timing, and to a model that knows of no stage.
 */
class StagesTest {
  @ParameterizedTest
  @CsvSource({
    "rounder scheme=dither width=20 bits=4 length=6,0",
    "rounder scheme=nearest,0",
    "converter to=e4m3 entropy=port length=4,0",
    "converter from=fp16 to=bf16 scheme=feedback length=4,0",
    "converter from=bf16 to=int8 scheme=dither length=4,0",
    "mx from=bf16 to=e2m1 lanes=8 entropy=port length=4,8",
    "nvfp4 from=bf16 lanes=4 entropy=port length=4,12"
  })
  void everyDepthHasItsLatencyAndTheSameResults(String line, int wait) {
    for (int stages : new int[] {1, 2, 3, 4, 5, 6, 8, 11, 32}) {
      Verification.Report report =
          Designs.verify(line + " stages=" + stages, Simulator.BUILTIN, 40);
      assertThat(report.design().blueprint().latency()).isEqualTo(stages + wait);
    }
  }

  @Test
  void theSpecsTakeThemToo() {
    assertThat(
            new Rounder(RounderSpec.of(Rounding.DITHER, 48, 16, 64).withStages(7).withFlags(true))
                .build()
                .ports())
        .extracting(Port::name)
        .endsWith("result", "saturated");
    assertThat(
            new Converter(
                    ConverterSpec.of(FixedFormat.signed(48), FloatFormat.BF16, Rounding.STOCHASTIC)
                        .withStages(5))
                .latency())
        .isEqualTo(5);
    assertThatThrownBy(() -> Designs.of("converter stages=0"))
        .hasMessage("stages must be 1..32, not 0");
    assertThatThrownBy(() -> Designs.of("rounder width=64"))
        .hasMessage("width must be 1..63, not 64");
    assertThatThrownBy(() -> Designs.of("converter to=int65")).hasMessageContaining("2..64");
  }

  @ParameterizedTest
  @CsvSource({"16,4", "2,1", "64,64"})
  void thirtyTwoIsOneChoiceOfAScaling(int size, int lanes) {
    Conversion conversion =
        ConverterSpec.of(FloatFormat.E4M3, FloatFormat.E2M1, Rounding.NEAREST_EVEN)
            .withLanes(lanes)
            .conversion()
            .scaled(new Scaling(size, ScaleFormat.E8M0, ScaleRule.NO_CLIP), FloatFormat.E2M1);
    BlockBuilder hardware =
        new BlockBuilder() {
          @Override
          Blueprint elaborate(Seeding seeding) {
            return ScaledStream.of("scaled", "Rounds in scale groups.", conversion, seeding);
          }
        };
    Design design =
        Designs.having(
            Contract.of(hardware, new ConverterCalculation(conversion))
                .bounds(new Bounds("steps", 0.5, OptionalDouble.of(0.5)))
                .build());
    assertThat(
            new Verification(DesignUnderTest.of(design), Simulator.BUILTIN, 1, OptionalLong.of(60))
                .run()
                .bounds())
        .contains("results within 0.5");
  }
}
