package org.dithergen.pack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.dithergen.blocks.Spreader;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.ip.Area;
import org.dithergen.ip.Fpga;
import org.dithergen.ip.IpCore;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Transactions;
import org.dithergen.spec.Entropy;
import org.dithergen.testing.Lint;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.OwnModules;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.testing.StreamModules;
import org.dithergen.verilog.Reset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The package of a user's own module, and what verify, synth and regress make of its folder. */
class OwnPackageTest {
  private static final String OUTSIDE = "src/test/resources/outside";

  @TempDir private Path folder;

  private static Module source() {
    ModuleBuilder m = new ModuleBuilder("source");
    Sender out = m.sender("Out");
    Register count = m.register("count", 4).resetTo(0);
    out.valid(m.constant(1, 1)).data("n", count.nextWhen(out.fire(), count.add(1)));
    return m.build();
  }

  /** Takes two of b for each of a, and has streams with no data. */
  private static Module uneven() {
    ModuleBuilder m = new ModuleBuilder("uneven");
    m.sender("out")
        .connect(
            DataStream.join(
                "all", m.receiver("a").stream(), m.receiver("b").stream().pack("two", 2)));
    return m.build();
  }

  private static Module inverter() {
    ModuleBuilder m = new ModuleBuilder("inverter");
    m.output("y", m.input("x", 3).not());
    return m.build();
  }

  static Stream<Arguments> cores() {
    Transactions counted = new Transactions();
    IntStream.range(0, 20).forEach(i -> counted.expect("Out", Beat.of("n", i % 16)));
    return Stream.of(
        Arguments.of(
            "mixer",
            OwnModules.mixerCore(),
            "40 beats into 'a', 40 beats into 'b', 40 beats from 'sums', 40 beats from 'copies'; stored"),
        Arguments.of(
            "mixer", OwnModules.mixerCore().axiStream().reset(Reset.ASYNC_LOW), "1 of 1 reached"),
        Arguments.of("store", OwnModules.storeCore(), "60 cycles; stored"),
        Arguments.of("lookup", OwnModules.lookupCore(OUTSIDE), "with the model's answers"),
        Arguments.of("lookup", OwnModules.lookupCore(OUTSIDE).axiStream(), "16 beats from 'out'"),
        Arguments.of("merging", OwnModules.mergingCore().axiStream(), "60 beats from 'out'"),
        Arguments.of(
            "source", IpCore.of(source()).transactions(counted).axiStream(), "20 beats from 'Out'"),
        Arguments.of(
            "source",
            IpCore.of(source()).reset(Reset.ASYNC_HIGH),
            "the protocol alone: there is no model"),
        Arguments.of(
            "uneven",
            IpCore.of(uneven()).patience(50),
            "128 beats from 'out', 256 beats into 'a', 256 beats into 'b'; none stored, so the inputs are random"),
        Arguments.of(
            "spreader",
            IpCore.of(new Spreader(5, 1, Entropy.LFSR).build())
                .transactions(new Transactions().send("in", Beat.of("count", 2))),
            "5 beats from 'pulse'; stored"),
        Arguments.of(
            "inverter", IpCore.of(inverter()), "the outputs [y], of which nothing is expected"));
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("cores")
  void aPackagePassesWithAndWithoutJava(String name, IpCore core, String says) throws IOException {
    core.write(folder);
    assertThat(Packages.selfTest(folder, name).ok()).contains("PASS");
    Run run = Packages.verify(folder);
    assertThat(run.ok()).startsWith("PASS " + name).contains(says);
    assertThat(run.err()).isEmpty();
    assertThat(
            new Load(LoadSettings.builder().build())
                .loadFromString(Files.readString(folder.resolve(name + ".core"))))
        .asString()
        .contains("toplevel=" + name + "_tb", "flow=sim, flow_options={tool=icarus}")
        .doesNotContain("default_tool", "tools=");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(
            OwnModules.mixerCore(),
            "mixer.v",
            "\\+ offset",
            "- offset",
            "at full rate: beat 0 of 'sums' should be {sum=15, last=0} but is {sum=-13, last=0}"),
        Arguments.of(
            OwnModules.mixerCore(),
            "mixer_fifo8.v",
            "next_write_address != ring_read_address",
            "1'b1",
            "of 'sums'"),
        Arguments.of(
            OwnModules.mixerCore(),
            "mixer.v",
            "pairs <= 8'd0",
            "pairs <= 8'd1",
            "count should be 40 but is 41"),
        Arguments.of(
            OwnModules.mixerCore(),
            "mixer.v",
            "b_ready = pair_fire",
            "b_ready = pair_ready",
            "OwnModules.java:"),
        Arguments.of(
            OwnModules.mixerCore().axiStream(),
            "mixer.v",
            "3.core_sum.4..",
            "3{1'b0}",
            "should be {m_axis_sums_tdata="),
        Arguments.of(OwnModules.storeCore(), "store.v", "if .write. ", "", "old should be"),
        Arguments.of(
            OwnModules.mergingCore(),
            "merging_merge2.v",
            "turn <= chosen",
            "turn <= turn",
            "changed while"),
        Arguments.of(
            IpCore.of(StreamModules.around("d", 4, in -> in.stage("s"))),
            "d_stage.v",
            "if .enable. out_data",
            "out_data",
            "changed while"),
        Arguments.of(
            IpCore.of(StreamModules.around("d", 4, in -> in.stage("s"))).patience(99),
            "d_stage.v",
            "in_ready = enable",
            "in_ready = 1'b0",
            "hung"));
  }

  @ParameterizedTest(name = "{4}")
  @MethodSource("faults")
  void aBrokenModuleFailsBoth(IpCore core, String file, String before, String after, String says)
      throws IOException {
    core.write(folder);
    Packages.edit(folder.resolve("rtl/" + file), before, after);
    Run run = Packages.verify(folder);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out())
        .contains("FAIL", says, "repeat: dithergen verify --rtl", "fault.vcd, at ");
    assertThat(run.err()).contains(file + " is not as it was generated");
    assertThat(Packages.selfTest(folder, file.split("[_.]")[0]).status()).isNotZero();
  }

  @Test
  void aFaultThatOnlyAResetShowsIsFound() throws IOException {
    OwnModules.mixerCore().write(folder);
    Path fork = folder.resolve("rtl/mixer_fork2.v");
    Packages.edit(fork, "reg sent0;", "reg sent0 = 1'b0;");
    Packages.edit(fork, "sent0 <= 1'b0;", "sent0 <= sent0;");
    assertThat(Packages.selfTest(folder, "mixer").ok()).contains("PASS");
    assertThat(Packages.verify(folder).status()).isEqualTo(1);
  }

  @Test
  void withNoModelASilentModuleDoesNotPassAndAnAssumptionAsksForAStimulus() throws IOException {
    IpCore.of(StreamModules.around("d", 4, in -> in.stage("s"))).write(folder);
    Packages.edit(folder.resolve("rtl/d_stage.v"), "out_valid <= in_valid", "out_valid <= 1'b0");
    assertThat(Packages.verify(folder))
        .matches(run -> run.status() == 1 && run.out().contains("no beat came out"));
    IpCore.of(OwnModules.mixer()).hold("offset", BigInteger.ONE).write(folder.resolve("mixer"));
    Packages.verify(folder.resolve("mixer"))
        .refused("OwnModules.java:", "x is not -16", "give the package a stimulus");
  }

  @Test
  void theFilesAreTheSameEachTimeAndEditsAreKept() throws IOException {
    OwnModules.mixerCore().write(folder);
    String manifest = Files.readString(folder.resolve("mixer.json"));
    Files.writeString(folder.resolve("mixer.sdc"), "mine");
    OwnModules.mixerCore().write(folder);
    assertThat(folder.resolve("mixer.json")).hasContent(manifest);
    assertThat(folder.resolve("mixer.sdc.edited")).hasContent("mine");
    assertThat(folder.resolve("mixer.md"))
        .content()
        .contains(
            "Adds \"a\" and \\<b>b\\</b> @ 100%: [x\\](y) Second line.",
            "| assumption | x is not -16 | OwnModules.java:",
            "- from `a_valid` to `copies_valid`",
            "`offset` is held at -2.",
            "sums_valid ");
    Run.dithergen("generate counter --name mixer -o", folder).ok();
    assertThat(folder.resolve("tb").toFile().list()).containsExactly("mixer_tb.v");
    Files.writeString(folder.resolve("store.md"), "mine");
    assertThatThrownBy(() -> OwnModules.storeCore().write(folder))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("OwnPackageTest.java:", "did not write");
  }

  @Test
  void anAxiTopHasNoPathFromAnInputToAStream() throws IOException {
    OwnModules.mixerCore().axiStream().write(folder);
    assertThat(folder.resolve("mixer.md"))
        .content()
        .contains(
            "No input reaches an output",
            "| `y` | `s_axis_b_tdata[69:0]` |",
            "`m_axis_sums_tlast`");
    assertThat(
            Lint.complaints(
                "mixer", GeneratedFolder.open(folder, note -> {}).get(0).rtl().verilog()))
        .isEmpty();
  }

  @Test
  void filesThatOutsideVerilogReadsMustBeThereAndFit() {
    assertThatThrownBy(() -> OwnModules.lookupCore("nowhere").write(folder))
        .hasMessageContaining("table4.v reads 'nowhere/sizes.vh', which is not there");
    assertThatThrownBy(() -> OwnModules.lookupCore("src/../" + OUTSIDE).write(folder))
        .hasMessageContaining("which a package cannot hold");
    assertThat(folder).isEmptyDirectory();
  }

  static Stream<Arguments> mistakes() {
    Supplier<IpCore> mixer = () -> IpCore.of(OwnModules.mixer());
    List<Beat> one = List.of(Beat.of("x", 1));
    Map<String, ThrowingCallable> all = new LinkedHashMap<>();
    all.put("must have one receiver()", () -> mixer.get().model(one, in -> in));
    all.put(
        "no incoming stream 'in'; there are [a, b]",
        () -> mixer.get().transactions(new Transactions().send("in", one.get(0))));
    all.put(
        "must set exactly [a_last, x]",
        () -> mixer.get().transactions(new Transactions().send("a", one.get(0))));
    all.put(
        "99 does not fit port 'offset'", () -> mixer.get().hold("offset", BigInteger.valueOf(99)));
    all.put("no output outside the streams 'sum'", () -> mixer.get().endsAt("sum", BigInteger.ONE));
    all.put("aresetn is active low", () -> mixer.get().reset(Reset.SYNC_HIGH).axiStream());
    all.put(
        "the burst 'pulse' at ",
        () -> IpCore.of(new Spreader(5, 1, Entropy.LFSR).build()).axiStream());
    all.put("needs the name 'aclk'", () -> IpCore.of(uneven().named("aclk")).axiStream());
    all.put(
        "no output 'z'; there are [y]",
        () -> IpCore.of(inverter()).model(one, in -> Beat.of("z", 0)));
    all.put(
        "no value for the input 'x'",
        () -> IpCore.of(inverter()).model(List.of(Beat.empty()), in -> in));
    all.put(
        "a package holds 262144 beats",
        () ->
            IpCore.of(inverter())
                .model(Collections.nCopies((1 << 18) + 1, one.get(0)), in -> Beat.empty()));
    return all.entrySet().stream().map(each -> Arguments.of(each.getKey(), each.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  void aMistakeNamesTheUsersLine(String says, ThrowingCallable mistake) {
    assertThatThrownBy(mistake)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("OwnPackageTest.java:")
        .hasMessageContaining(says);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      value = {
        "mixer.json # \"offset\" # \"off; set\" # is not a legal name",
        "mixer.json # \"valid\": \"a_valid # \"valid\": \"b_valid # of its own",
        "mixer.json # \"lsb\": 0 # \"lsb\": 1 # lsb must be 0..0",
        "mixer.json # \"streams\" # \"stream\" # it has no streams",
        "tb/mixer_transactions.json # -15 # -15.5 # not a whole number",
        "tb/mixer_transactions.json # -15 # -17 # does not fit",
        "tb/mixer_transactions.json # \"copies\" # \"copy\" # no outgoing stream",
        "tb/mixer_transactions.json # \"formatVersion\": 1 # \"formatVersion\": 2 # upgrade dithergen",
        "tb/mixer_transactions.json # (?s)\"expected.* # ~~ # damaged"
      })
  void aDamagedFolderIsRefusedInOneLine(String file, String before, String after, String says)
      throws IOException {
    OwnModules.mixerCore().write(folder);
    Packages.edit(folder.resolve(file), before, after);
    Packages.verify(folder).refused(file, says);
  }

  @Test
  void storedBeatsReadTheSameHoweverTheyWereSaved() throws IOException {
    OwnModules.mixerCore().write(folder);
    String clean = Packages.verify(folder).ok();
    Path file = folder.resolve("tb/mixer_transactions.json");
    Files.writeString(
        file,
        Files.readString(file).replace("-15,", "-15.0,").replace("\n", "\r\n"),
        StandardCharsets.UTF_16);
    assertThat(Packages.verify(folder).ok()).isEqualTo(clean);
  }

  @Test
  void aSuiteTakesFoldersOfBothKinds() throws IOException {
    OwnModules.mixerCore().write(folder.resolve("ip/my mixer"));
    Run.dithergen("generate counter -N 4 --name tally -o", folder.resolve("ip/tally")).ok();
    Path suite =
        Files.writeString(
            folder.resolve("suite.yaml"),
            "version: 1\nsimulator: icarus\nblocks:\n- rtl: [ip/my mixer, ip/tally]\n  count: 500\n");
    assertThat(Run.dithergen("regress", suite).ok())
        .containsPattern("mixer +1 +1 +0 +0 +800\ntally +1 +1 +0 +0 +500\n");
    Packages.edit(folder.resolve("ip/my mixer/rtl/mixer.v"), "\\+ offset", "- offset");
    assertThat(Run.dithergen("regress", suite))
        .matches(
            run ->
                run.status() == 1
                    && run.out().contains("my mixer' --count 500 --simulator icarus"));
    Run.dithergen("regress", Files.writeString(suite, "version: 1\nblocks:\n- rtl: ip\n"))
        .refused("line 3", "no dithergen manifest");
    Run.dithergen(
            "regress",
            Files.writeString(suite, "version: 1\nblocks:\n- rtl: ip/tally\n  width: 3\n"))
        .refused("line 4", "does not go with 'rtl'");
  }

  @Nightly
  @Test
  void outsideVerilogFindsItsFilesInThePackageWithEveryTool() throws IOException {
    OwnModules.lookupCore(OUTSIDE).write(folder);
    // From a folder that has no such files, and with none of the test's classes in use.
    for (String command :
        List.of(
            "verify",
            "verify --netlist --simulator icarus",
            "prove",
            "synth --json --target xilinx")) {
      assertThat(
              Run.of(Run.process(command, "--rtl", folder).directory(folder.resolve("tb").toFile()))
                  .ok())
          .contains("lookup");
    }
    Files.writeString(folder.resolve(OUTSIDE + "/words.hex"), "11 22 33 45");
    assertThat(Packages.verify(folder).out()).contains("both digits are equal");
    assertThat(
            Run.dithergen("prove --rtl", folder, "--waveform", folder.resolve("fault.vcd")).out())
        .containsPattern("REFUTED.*both digits are equal");
  }

  @Nightly
  @Test
  void aNetlistWhoseBlockRamHasSpareBitsVerifies() {
    IpCore.of(StreamModules.around("d", 9, in -> in.fifo("q", 64)))
        .model(
            LongStream.range(0, 200).mapToObj(i -> Beat.of("x", i).and("tag", 0)).toList(),
            in -> Beat.of("y_x", in.get("x")).and("y_tag", 0))
        .write(folder);
    assertThat(Run.dithergen("verify --netlist --rtl", folder).ok())
        .startsWith("PASS d (ice40 netlist)");
  }

  @Test
  void verifyingFromJavaThrowsAndLeavesAWaveform() {
    assertThat(OwnModules.mixerCore().axiStream().verify(Simulator.BUILTIN))
        .contains("PASS mixer", "1 held");
    Path file = folder.resolve("fault.vcd");
    assertThatThrownBy(
            () ->
                OwnModules.mixerCore()
                    .hold("offset", BigInteger.ONE)
                    .waveform(file)
                    .verify(Simulator.ICARUS))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("beat 0 of 'sums'", "those of OwnModules.java:");
    assertThat(file).content().contains("$var");
  }

  @Slow
  @Test
  void aDeepFifoIsBlockRamAndChecksCostNoCell() {
    Area deep =
        IpCore.of(StreamModules.around("deep", 15, in -> in.fifo("q", 256))).synthesize(Fpga.ICE40);
    assertThat(deep.cells()).containsEntry("SB_RAM40_4K", 1);
    assertThat(deep.size()).isLessThan(80);
    assertThat(deep.megahertz()).isPresent();
    Function<Boolean, Map<String, Integer>> cells =
        checked -> {
          ModuleBuilder m = new ModuleBuilder("total");
          Signal x = m.input("x", 8);
          Signal sum = m.output("sum", m.feedback("so_far", 8, x::add));
          if (checked) {
            m.assertThat(
                sum.eq(m.feedback("again", 8, x::add).multiplyWrapping(x)), "it costs nothing");
          }
          return IpCore.of(m.build())
              .synthesize(Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib"))
              .cells();
        };
    assertThat(cells.apply(true)).containsEntry("DFFPOSX1", 8).isEqualTo(cells.apply(false));
  }
}
