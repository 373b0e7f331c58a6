package org.dithergen;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.project.Project;
import org.dithergen.support.Digest;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Pinned;
import org.dithergen.testing.PortDriver;
import org.dithergen.testing.Run;
import org.dithergen.verify.DesignUnderTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What users have stored, or have come to rely on, must not change by accident. */
class ReleaseTest {
  private static final Path STORED = Path.of("src/test/resources/version-1");

  @Test
  void aSeedAlwaysGivesTheSameResults() throws IOException {
    String stream = " width=10 length={16,100} seed=7";
    Stream<String> lines =
        Designs.expand(
            "{multiplier,averager,multiplier bipolar=true,encoder,encoder format=spread,outer} scheme={stochastic,deterministic,dither,systematic,sobol}"
                + stream,
            "circuit expr=mix(a,avg(a,b,1),1-b^2)*0.3 scheme={stochastic,deterministic,dither,systematic}"
                + stream,
            "matvec weights=0.3,0.2;-0.71,1 bias=0.1;0 scheme={stochastic,deterministic,dither,systematic}"
                + stream,
            "{rounder,matmul lanes=4 variant=per-product,matmul variant=left-once,matmul variant=separate} scheme={nearest,stochastic,dither,systematic} bits=3"
                + stream,
            "{spreader,recoder format=spread,mux-averager} length=100 seed=7",
            "random width=32 seed={0,-1}",
            "permutation length={100,784}",
            "{rounder,matmul lanes=4,matmul variant=separate} scheme={nearest-even,feedback,dither order=shuffled,systematic order=shuffled,stochastic random-bits=3} bits=3 width=10 length=16 seed=7",
            "rounder scheme={stochastic,feedback,dither,systematic order=shuffled} {channels=3,lanes=3} bits=3 width=10 length=4 seed=7",
            "{converter from=fp16 to=e4m3,converter lanes=2 channels=3,mx from=bf16 to=e2m1} scheme={nearest-even,stochastic,dither,systematic,feedback} length=4 seed=7",
            "circuit expr=avg(min(a+b,1),max(a*b-c,0),min(a,1-b),max(a,0.3),abs(a-c),a/b,sqrt(c)) scheme={stochastic,deterministic,dither,systematic}"
                + stream,
            "{function of=exp(-x),function activation=tanh segments=4,matvec weights=0.9 activation=relu,matvec weights=0.9 activation=sigmoid} scheme={stochastic,deterministic,dither,systematic}"
                + stream,
            "{rounder scheme={dither,systematic} {lanes=2,channels=3} bits=3 width=10,matmul bits=3 width=10 cols=1 variant={per-product lanes={4,6},separate},converter,permutation} order=nested length=16 seed=7",
            "{shaper channels=2 {shaping=2 dither={tpdf,highpass},shaping=hearing rate={32000,44100,48000,96000,192000}},frc width=12 bits=6 mask={bayer,strides} full-scale={false,true}} seed=7",
            "nvfp4 from=bf16 scheme={nearest-even,stochastic,dither,systematic,feedback} seed=7",
            "{adder from=e4m3,fma from=e4m3,dot from=e2m3 terms=2 to=e4m3 addend=e2m1,rescale from=int6 multiplier-bits=3} scheme={stochastic,systematic} length=4 seed=7",
            "{fir taps=3,conv kernel=2 cols=3} width=5 weight-bits=7 scheme={stochastic,systematic} length=8 seed=7",
            "{fir taps=3 weight-bits=7,multiplier,averager} scheme=systematic width=5 length=8 length-port=true seed=7",
            "{multiplier,averager} width=5 length=8 length-port=true seed=7");
    Pinned.check("sequences.txt", lines.map(ReleaseTest::sequence).collect(joining()));
  }

  /**
   * Inputs that depend on nothing but the ports, so that a better stimulus leaves the pins alone.
   */
  private static String sequence(String line) {
    Design design = Designs.of(line);
    Behaviour.Reference model = design.reference();
    Random random = new Random(1);
    int length = design.settings().get(Parameters.LENGTH).orElse(1);
    List<Long> values = new ArrayList<>();
    for (int step = 0; step < 40; step++) {
      List<long[]> inputs = new ArrayList<>();
      for (Channel channel : design.inputs()) {
        int beats =
            channel.name().equals("weight")
                ? design.protocol().turns().orElseThrow().firstBeats()
                : channel.name().equals("right")
                    ? 16 * length
                    : channel.name().equals("left")
                        ? length
                        : line.matches("(mx|nvfp4) .*")
                            ? design.conversion().beats()
                            : channel.burst();
        List<Port> ports = channel.data();
        inputs.add(
            IntStream.range(0, beats * ports.size())
                .mapToLong(
                    i ->
                        random.nextInt(
                            1
                                << Math.min(
                                    30, Math.max(1, ports.get(i % ports.size()).width() - 1))))
                .toArray());
      }
      Arrays.stream(model.answer(new Operation(1, true, inputs.toArray(long[][]::new))))
          .forEach(values::add);
    }
    return line
        + ": "
        + values.subList(0, 6)
        + " "
        + Digest.of(values.toString()).substring(0, 16)
        + "\n";
  }

  @Test
  void aFolderOfFormatVersionOneVerifies() {
    assertThat(
            Run.dithergen("verify --simulator icarus --count 100 --rtl", STORED.resolve("folder"))
                .ok())
        .startsWith("PASS stored");
  }

  @Test
  void aSuiteOfFormatVersionOneRuns() {
    assertThat(Run.dithergen("regress", STORED.resolve("suite.yaml")).ok())
        .containsPattern("all +5 +5 +0 +0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mixer", "lookup"})
  void aFolderOfFormatVersionTwoOpensWhole(String name, @TempDir Path folder) throws IOException {
    Path stored = STORED.resolveSibling("version-2").resolve(name);
    Run run = Run.dithergen("verify --simulator icarus --rtl", stored);
    assertThat(run.ok()).startsWith("PASS " + name).contains("; stored", "1 held");
    assertThat(run.err()).isEmpty();
    FileUtils.copyDirectory(stored.toFile(), folder.toFile());
    assertThat(Run.dithergen("generate counter -o", folder))
        .matches(again -> again.status() == 0 && again.err().endsWith("replaced: " + name + "\n"))
        .matches(again -> again.err().lines().count() == 1);
  }

  /** Both files hold the rows 0.3, -1.2, 2.4 and 5.5, 0.1, -7. */
  @ParameterizedTest
  @CsvSource({
    "codes.safetensors, 0.20833 -1.25 2.5 4.66667 0 -7",
    "codes.npz, 0.34286 -1.02857 2.4 6 0 -7"
  })
  void storedCodesAreDecoded(String file, String values, @TempDir Path folder) throws IOException {
    Path decoded = folder.resolve("values.csv");
    Run.dithergen("quantize --decode", STORED.resolve(file), "-o", decoded).ok();
    assertThat(
            Stream.of(Files.readString(decoded).split("[,\n]"))
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(
            Stream.of(values.split(" ")).mapToDouble(Double::parseDouble).toArray(), within(1e-5));
  }

  /** Its registers are not those that today's invariants name. */
  @Nightly
  @Test
  void aStoredRounderIsProvedAtFullSize() {
    Run run = Run.dithergen("prove --rtl", STORED.resolveSibling("version-2").resolve("narrower"));
    assertThat(run.ok().lines().skip(1))
        .hasSize(6)
        .allMatch(line -> line.startsWith("proved (inductive)"));
  }

  @ParameterizedTest
  @CsvSource({"-N 20,false", "-N 20 --bipolar,true"})
  void aStoredManifestThatNamesItsTablesFilesCountsAsEditedOnlyIfItIs(
      String option, boolean edited, @TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("layer.json"),
        Files.readString(STORED.resolve("layer/layer.json")).replace("-N 20", option));
    Run.dithergen("generate matvec --weights sim/weights.csv --name layer -o", folder).ok();
    assertThat(Files.exists(folder.resolve("layer.json.edited"))).isEqualTo(edited);
  }

  @Test
  void aProjectOfFormatVersionOneOpensWhole(@TempDir Path folder) throws IOException {
    FileUtils.copyDirectory(STORED.resolveSibling("version-4").toFile(), folder.toFile());
    Path project = folder.resolve("chip.yaml");
    Run run = Run.dithergen("verify --project", project);
    assertThat(run.ok().lines().filter(line -> line.startsWith("PASS"))).hasSize(3);
    assertThat(run.err()).doesNotContain("note", "warning");
    Files.writeString(project, "version: 1\nblocks: [{block: counter, name: other}]");
    assertThat(Run.dithergen("generate --project", project))
        .matches(again -> again.status() == 0 && again.err().isEmpty());
    assertThat(folder.resolve("ip").toFile().list())
        .containsExactlyInAnyOrder("other", "files.f", "chip.core", "chip.json");
  }

  @Test
  void aSeedAtRunTimeAndAProjectsOwnSeedsAlwaysGiveTheSameBits(@TempDir Path folder)
      throws IOException {
    StringBuilder text = new StringBuilder();
    for (String line :
        List.of(
            "rounder bits=4 scheme=stochastic",
            "rounder bits=4 length=4 lfsr-bits=127",
            "converter from=fp16 to=e2m1 length=4 channels=3")) {
      try (PortDriver rtl = new PortDriver(line + " reseed=true")) {
        for (long seed : new long[] {0, 1, -1}) {
          rtl.seed(seed);
          IntStream.range(0, 64).forEach(unused -> rtl.send(0x3900));
          text.append(
              line
                  + ", seed "
                  + seed
                  + ": "
                  + StringUtils.join(rtl.drain(0), ' ').replace(" ", "")
                  + "\n");
        }
      }
    }
    Files.copy(STORED.resolveSibling("version-4/chip.yaml"), folder.resolve("chip.yaml"));
    Project.read(folder.resolve("chip.yaml"), note -> {}).cases(note -> {}).stream()
        .map(item -> (DesignUnderTest) item.origin().open(DesignUnderTest::of))
        .forEach(dut -> text.append(dut.title() + ": " + dut.design().seed() + "\n"));
    Pinned.check("seeds.txt", text.toString());
  }
}
