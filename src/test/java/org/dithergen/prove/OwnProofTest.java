package org.dithergen.prove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.TriConsumer;
import org.dithergen.blocks.Spreader;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.ip.IpCore;
import org.dithergen.spec.Entropy;
import org.dithergen.testing.OwnModules;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.testing.SourceLine;
import org.dithergen.testing.StreamModules;
import org.dithergen.verilog.Reset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Proofs of users' own modules. */
@Slow
class OwnProofTest {
  @TempDir private Path folder;

  /** Passes x on through a stage, with some checks on the input and the output. */
  private static IpCore checked(TriConsumer<ModuleBuilder, DataStream, DataStream> checks) {
    ModuleBuilder m = new ModuleBuilder("checked");
    Receiver ports = m.receiver("in");
    ports.data("x", 4);
    DataStream in = ports.stream();
    DataStream out = in.rename("x", "y").stage("s");
    m.sender("out").connect(out);
    checks.accept(m, in, out);
    return IpCore.of(m.build());
  }

  private static Signal when(DataStream stream, Signal condition) {
    return stream.valid().not().or(condition);
  }

  @Test
  void checksAreProvedBesideTheHandshakes() throws IOException {
    OwnModules.mixerCore().axiStream().write(folder);
    assertThat(
            Run.dithergen("prove --rtl", folder)
                .ok()
                .replaceAll(" +", " ")
                .replaceAll(":\\d+|\\d+ cycles", ""))
        .isEqualTo(
"""
mixer
assumed offset is held at -2
assumed assumption at OwnModules.java: x is not -16
reached within  a run keeps the assumptions, and uses every stream
proved (inductive) assertion at OwnModules.java: a and b move together
proved (inductive) valid and data of 'sums' hold until the transfer
proved (inductive) valid and data of 'copies' hold until the transfer
proved (inductive) a reset leaves every tready and tvalid low
proved (inductive) while no output is held up, one of the beats that all inputs offer is taken within\s
reached within  cover at OwnModules.java: three pairs
""");
    Run.dithergen("prove --bias --rtl", folder).refused("--bias needs a block");
  }

  @Test
  void anAssertionMayRestOnAnAssumptionAndIsRefutedWithoutIt() throws IOException {
    TriConsumer<ModuleBuilder, DataStream, DataStream> small =
        (m, in, out) -> {
          Signal holds = when(out, out.data("y").lt(9));
          m.assertThat(holds, "y is \"small\" \u00e9");
        };
    assertThat(
            checked(
                    small.andThen(
                        (m, in, out) -> m.assume(when(in, in.data("x").lt(9)), "x is small")))
                .reset(Reset.ASYNC_LOW)
                .prove())
        .containsPattern("proved .inductive.*y is");
    Path trace = folder.resolve("fault.vcd");
    assertThatThrownBy(checked(small).waveform(trace)::prove)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(
            "REFUTED within 3 cycles  assertion at "
                + SourceLine.of(OwnProofTest.class, "assertThat(holds")
                + ": y is \"small\" \u00e9");
    assertThat(trace).content().contains("free_x");
  }

  @Test
  void anInstancesAssumptionIsItsDriversDuty() {
    ModuleBuilder inner = new ModuleBuilder("needy");
    Module needy = inner.assume(inner.input("value", 4).ne(7), "no seven").build();
    assertThatThrownBy(
            checked((m, in, out) -> m.instance("needy", needy).connect("value", in.data("x")))
                ::prove)
        .hasMessageMatching("(?s).*REFUTED.*an instance's assumption at .*no seven.*");
  }

  /** The top's instance of the module must then take another name. */
  @Test
  void theTopsAssumptionsStayAssumptionsBehindAxiPorts() {
    IpCore core =
        checked(
            (m, in, out) ->
                m.assume(m.wire("core", when(in, in.data("x").ne(7))), "no seven")
                    .output("core", in.valid()));
    assertThat(core.axiStream().prove()).containsPattern("assumed +assumption at .*no seven");
  }

  static Stream<Arguments> contradictions() {
    Map<String, TriConsumer<ModuleBuilder, DataStream, DataStream>> all = new LinkedHashMap<>();
    all.put(
        "at once",
        (m, in, out) ->
            m.assume(in.data("x").lt(3), "guilty 1").assume(in.data("x").gt(5), "guilty 2"));
    all.put(
        "for any beat",
        (m, in, out) ->
            m.assume(when(in, in.data("x").lt(3)), "guilty 1")
                .assume(when(in, in.data("x").gt(5)), "guilty 2"));
    all.put(
        "in time",
        (m, in, out) ->
            m.assume(
                    m.feedback("time", 6, now -> now.add(1)).ne(40).or(in.data("x").eq(1)),
                    "guilty 1")
                .assume(in.data("x").ne(1), "guilty 2"));
    return all.entrySet().stream().map(each -> Arguments.of(each.getKey(), each.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("contradictions")
  void assumptionsThatContradictEachOtherProveNothing(
      String how, TriConsumer<ModuleBuilder, DataStream, DataStream> assumptions) {
    checked(
            assumptions.andThen(
                (m, in, out) ->
                    m.assume(in.data("x").ne(15), "innocent")
                        .assertThat(out.valid().not(), "absurd")))
        .write(folder);
    Run run = Run.dithergen("prove --rtl", folder);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out())
        .containsPattern("CONTRADICTORY.*guilty 1\nCONTRADICTORY.*guilty 2\n")
        .doesNotContain("proved", "innocent");
  }

  @Test
  void aLargeRamDoesNotStopTheProof() {
    assertThat(
            IpCore.of(StreamModules.around("deep", 60, in -> in.fifo("q", 1000)))
                .prove()
                .lines()
                .skip(1))
        .hasSize(2)
        .allMatch(line -> line.startsWith("proved (inductive)"));
  }

  @Test
  void aRamOnAnotherEdgeIsRefused() throws IOException {
    IpCore.of(StreamModules.around("d", 4, in -> in.fifo("q", 8))).write(folder);
    Packages.edit(
        folder.resolve("rtl/d_fifo8.v"),
        "posedge( clk. begin\\s+if .ring_writes. ring\\[)",
        "negedge$1");
    assertThat(Run.dithergen("prove --rtl", folder))
        .matches(run -> run.status() == 2 && run.err().contains("rising edge"));
  }

  @Test
  void aCoverThatNoRunReachesFails() {
    assertThatThrownBy(
            checked(
                    (m, in, out) ->
                        m.cover(in.fire().and(out.valid()).and(out.ready().not()), "overrun"))
                ::prove)
        .hasMessageMatching("(?s).*UNREACHABLE +cover at .*overrun.*");
  }

  @Test
  void aDeadlockIsRefutedAndASlowModuleIsNot() {
    // The second way has no room for the beats that the first gathers.
    IpCore stuck =
        IpCore.of(
            StreamModules.around(
                "stuck",
                2,
                in -> {
                  List<DataStream> ways = in.fork("f", 2);
                  return DataStream.join(
                      "j",
                      ways.get(0).only("x").pack("p", 3).unpack("u", 3),
                      ways.get(1).only("tag").stage("s"));
                }));
    assertThatThrownBy(stuck.patience(20)::prove)
        .hasMessageMatching("(?s).*REFUTED.*is taken within 20 cycles.*");
    assertThat(IpCore.of(new Spreader(9, 1, Entropy.LFSR).build()).prove())
        .containsPattern(
            "proved.*'pulse' comes in unbroken runs of 9 beats\nproved.*taken within 1\\d cycles");
  }

  @Test
  void aBrokenBurstIsRefutedAndNothingToProveIsRefused() {
    ModuleBuilder m = new ModuleBuilder("gaps");
    m.burstSender("out", 3).valid(m.input("go", 1));
    assertThatThrownBy(IpCore.of(m.build())::prove)
        .hasMessageMatching("(?s).*REFUTED.*unbroken runs of 3.*");
    OwnModules.storeCore().write(folder);
    Run.dithergen("prove --rtl", folder).refused("nothing to prove");
  }
}
