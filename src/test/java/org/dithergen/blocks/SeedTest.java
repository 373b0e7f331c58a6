package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.hdl.ElaborationException;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Signal;
import org.dithergen.model.RounderModel;
import org.dithergen.pack.IpPackage;
import org.dithergen.pack.PackageSpec;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Verification;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Different instances must make different errors. */
@Slow
class SeedTest {
  /** One generator of 17 bits, which seeds 354 and 369 start alike. */
  private static final RounderSpec SPEC = RounderSpec.of(Rounding.SYSTEMATIC, 16, 8, 256);

  @TempDir private Path folder;

  private static double shareThatDiffers(RounderSpec first, RounderSpec second) {
    RounderModel one = new RounderModel(first);
    RounderModel other = new RounderModel(second);
    return new Random(1)
            .ints(100_000, 0, 60_000)
            .filter(x -> one.round(x) != other.round(x))
            .count()
        / 1e5;
  }

  @Test
  void longerGeneratorsPartTwins() {
    assertThat(shareThatDiffers(SPEC.withSeed(354), SPEC.withSeed(369))).isZero();
    RounderSpec longer = SPEC.withLfsrBits(31);
    assertThat(shareThatDiffers(longer.withSeed(354), longer.withSeed(369)))
        .isCloseTo(1 / 3.0, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "multiplier width=6 length=5 lfsr-bits=127",
        "rounder scheme=systematic lfsr-bits=18",
        "matmul length=3 cols=2 lfsr-bits=89",
        "spreader length=5 lfsr-bits=61",
        "recoder format=spread length=5 lfsr-bits=61",
        "mux-averager length=5 lfsr-bits=61",
        "matvec weights=0.3,0.2 length=5 lfsr-bits=61",
        "circuit expr=a*avg(a,b,0.3) length=5 lfsr-bits=61",
        "outer rows=1 cols=2 length=5 lfsr-bits=61",
        "random lfsr-bits=100"
      })
  void everyBlockTakesLongerGenerators(String line) {
    Design design = Designs.of(line);
    int least = design.settings().get(Parameters.LFSR_BITS).orElseThrow();
    assertThat(
            Verilog.emit(design.module()).keySet().stream()
                .flatMap(file -> Pattern.compile("lfsr(\\d+)x").matcher(file).results()))
        .isNotEmpty()
        .allMatch(degree -> Integer.parseInt(degree.group(1)) >= least);
    assertThat(
            new Verification(DesignUnderTest.of(design), Simulator.BUILTIN, 1, OptionalLong.of(100))
                .run()
                .operations())
        .isEqualTo(100);
  }

  /** Puts the modules side by side, and adds each one's seed to the list. */
  private static Module row(List<Module> modules, List<Long> seeds) {
    ModuleBuilder m = new ModuleBuilder("row");
    Signal noise = m.input("noise", 16);
    List<Signal> outputs = new ArrayList<>();
    for (Module module : modules) {
      Instance instance = m.instance("u", module);
      for (Port port : module.ports()) {
        if (port.isInput()) {
          instance.connect(port.name(), noise.low(port.width()));
        } else {
          outputs.add(instance.output(port.name()).bit(0));
        }
      }
      seeds.add(instance.seed());
    }
    m.output("some", Signal.concat(outputs).any());
    return m.build();
  }

  /** What a rounder makes of four blocks, which show 32 bits of its generator. */
  private static List<Long> errors(long seed) {
    RounderModel model = new RounderModel(SPEC.withSeed(seed));
    return IntStream.range(0, 4 * 256).mapToObj(i -> model.round(i * 37L % 256)).toList();
  }

  @Test
  void instancesWithTwinSeedsAreParted() {
    List<Long> seeds = new ArrayList<>();
    row(
        LongStream.of(354, 369, 5).mapToObj(s -> new Rounder(SPEC.withSeed(s)).build()).toList(),
        seeds);
    assertThat(seeds).containsExactly(354L, 369L + (1L << 32), 5L);
  }

  @Test
  void noTwoInstancesInAHierarchyAreTwins() {
    List<Long> inner = new ArrayList<>();
    Module row = row(Collections.nCopies(400, new Rounder(SPEC).build()), inner);
    List<Long> outer = new ArrayList<>();
    row(Collections.nCopies(3, row), outer);
    assertThat(
            outer.stream()
                .flatMap(base -> inner.stream().map(seed -> errors(seed + base - 1)))
                .distinct()
                .count())
        .isEqualTo(1200);
    assertThatThrownBy(() -> row(Collections.nCopies(40, row), outer))
        .isInstanceOf(ElaborationException.class)
        .hasMessageContaining("withLfsrBits");
  }

  @Test
  void anAutomaticSeedFollowsFromTheWholeDesign() throws IOException {
    long seed = Designs.of("rounder seed=auto").seed();
    assertThat(seed).as("released seeds stay").isEqualTo(2019441185989756L);
    assertThat(Designs.of("rounder width=16 seed=auto").seed()).isEqualTo(seed);
    assertThat(
            Designs.expand(
                    "rounder seed=auto {width=16,width=15,name=a,name=b,stride=3,lfsr-bits=31}",
                    "matvec seed=auto weights={0.5,0.25}")
                .map(line -> Designs.of(line).seed()))
        .doesNotHaveDuplicates();
    Run.dithergen("generate rounder --seed auto -o", folder).ok();
    assertThat(folder.resolve("rounder_dither_w16_k8_n256.json"))
        .content()
        .contains("\"seed\": " + seed, "--seed " + seed);
    Path suite =
        Files.writeString(
            folder.resolve("suite.yaml"),
            "version: 1\nblocks:\n  - {block: rounder, seed: auto}\n");
    assertThat(Run.dithergen("regress --list", suite).ok()).contains("--seed " + seed);
  }

  @Test
  void theDatasheetCountsTheSequences() {
    Function<String, String> sheet =
        line ->
            IpPackage.files(PackageSpec.of(Designs.of(line + " scheme=systematic name=d")))
                .get("d.md");
    assertThat(sheet.apply("rounder"))
        .contains("2^17 - 1 distinct sequences", "among 51 instances", "`--lfsr-bits` above 17");
    assertThat(sheet.apply("rounder lfsr-bits=62"))
        .contains("2^89 - 1 draws", "Each of the 2^64 seeds");
  }

  @Test
  void whatLeavesTheResultsLeavesAnAutomaticSeed() {
    String rounder = "rounder name=d seed=auto";
    assertThat(Designs.of(rounder + " stages=3 flags=true").seed())
        .isEqualTo(Designs.of(rounder).seed())
        .isNotEqualTo(Designs.of(rounder + " bits=7").seed());
    assertThat(Designs.of("fir name=d seed=auto pulses=4").seed())
        .isEqualTo(Designs.of("fir name=d seed=auto").seed());
  }
}
