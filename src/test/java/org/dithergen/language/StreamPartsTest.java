package org.dithergen.language;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.blocks.Encoder;
import org.dithergen.blocks.Rounder;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.ElaborationException;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.sim.Transactions;
import org.dithergen.spec.Format;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.testing.Lint;
import org.dithergen.testing.StreamModules;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parts that join streams, simulated under stalls. */
class StreamPartsTest {
  private static final List<Beat> BEATS =
      LongStream.range(0, 240)
          .mapToObj(i -> Beat.of("x", i * 37 % 256 - 128).and("tag", i / 3 % 2))
          .toList();

  private static Arguments part(String name, int latency, UnaryOperator<DataStream> part) {
    return Arguments.of(latency, StreamModules.around(name, 8, part));
  }

  static Stream<Arguments> parts() {
    return Stream.of(
        part("direct", 0, in -> in),
        part("staged", 1, in -> in.stage("s")),
        part("skidded", 0, in -> in.skid("s")),
        part("queue2", 1, in -> in.fifo("q", 2)),
        part("queue4", 1, in -> in.fifo("q", 4)),
        part("queue5", 2, in -> in.fifo("q", 5)),
        part("queue64", 2, in -> in.fifo("q", 64)),
        part("lanes1", 2, in -> in.pack("p", 1).unpack("u", 1)),
        part("lanes3", 4, in -> in.pack("p", 3).unpack("u", 3)),
        part("lanes12", 13, in -> in.pack("p", 12).unpack("u", 12)),
        part(
            "rejoined",
            2,
            in -> {
              List<DataStream> ways = in.fork("f", 3);
              return DataStream.join(
                  "j",
                  ways.get(0).only("x").stage("a").stage("b"),
                  ways.get(1).only("tag").fifo("c", 3),
                  ways.get(2).only().fifo("d", 6));
            }));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("parts")
  void beatsPassWholeAndAtFullRate(int latency, Module module) throws IOException {
    for (Simulator simulator : List.of(Simulator.BUILTIN, Simulator.ICARUS)) {
      Testbench.of(module)
          .simulator(simulator)
          .check(BEATS, in -> Beat.of("y_x", in.get("x")).and("y_tag", in.get("tag")));
    }
    Cycles run = offered(module, 100, 1);
    assertThat(column(run, "in_ready")).isEqualTo("1".repeat(100));
    assertThat(column(run, "out_valid")).isEqualTo("0".repeat(latency) + "1".repeat(100 - latency));
    assertThat(Lint.complaints(module.name(), Verilog.emit(module))).isEmpty();
  }

  /** With every input on offer all the time. */
  private static Cycles offered(Module module, int cycles, int ready) {
    try (Simulation simulation = Testbench.of(module).simulator(Simulator.BUILTIN).start()) {
      Cycles batch = simulation.cycles(cycles);
      module.channels().stream()
          .filter(Channel::isInput)
          .forEach(in -> batch.port(in.valid().name()).fill(1));
      batch.port("out_ready").fill(ready);
      simulation.run(batch);
      return batch;
    }
  }

  private static String column(Cycles run, String port) {
    return IntStream.range(0, run.count())
        .mapToObj(cycle -> String.valueOf(run.port(port).get(cycle)))
        .collect(joining());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 8, 100})
  void aFifoHoldsItsDepthAndPassesNothingWithinACycle(int depth) {
    Module module = StreamModules.around("queue", 8, in -> in.fifo("q", depth));
    assertThat(column(offered(module, 120, 0), "in_ready"))
        .isEqualTo("1".repeat(depth) + "0".repeat(120 - depth));
    assertThat(List.of("in_ready", "out_valid", "y_x"))
        .allSatisfy(port -> assertThat(module.inputsReaching(port)).isEmpty());
  }

  @Test
  void aSkidCutsTheReadyAndAStageTheRest() {
    assertThat(StreamModules.around("a", 8, in -> in.skid("s")).inputsReaching("in_ready"))
        .isEmpty();
    Module staged = StreamModules.around("a", 8, in -> in.stage("s"));
    assertThat(List.of("out_valid", "y_x"))
        .allSatisfy(port -> assertThat(staged.inputsReaching(port)).isEmpty());
  }

  @Test
  void packedLanesAreNamedAndOrderedAsABlocksAre() {
    RounderSpec spec = RounderSpec.of(Rounding.NEAREST, 8, 4, 4).withLanes(2);
    ModuleBuilder m = new ModuleBuilder("pairs");
    Receiver in = m.receiver("in");
    in.data("x", 8);
    m.sender("out")
        .connect(
            m
                .instance("rounder", new Rounder(spec).build())
                .connect("in", in.stream().pack("pair", 2))
                .stream("out"));
    Transactions all =
        new Transactions()
            .send("in", Beat.of("x", 0x31))
            .send("in", Beat.of("x", 0x7f))
            .expect("out", Beat.of("result0", 3).and("result1", 8));
    assertThat(Testbench.of(m.build()).simulator(Simulator.BUILTIN).check(all)).isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aMergeTakesTurnsAndKeepsEachStreamsOrder(int ways) throws IOException {
    Module module = StreamModules.merging(ways, 8);
    assertThat(column(offered(module, 12, 1), "source"))
        .isEqualTo("0123".substring(0, ways).repeat(12 / ways));
    Testbench.of(module)
        .simulator(Simulator.ICARUS)
        .check(merged(ways, 0).interleave("out", "source"));
    assertThat(Lint.complaints(module.name(), Verilog.emit(module))).isEmpty();
  }

  @Test
  void interleavingForgivesOnlyTheMingling() {
    Testbench bench = Testbench.of(StreamModules.merging(2, 8)).simulator(Simulator.BUILTIN);
    assertThatThrownBy(() -> bench.check(merged(2, 0)))
        .isInstanceOf(MismatchError.class)
        .hasMessageContaining("with a bursty source");
    assertThatThrownBy(() -> bench.check(merged(2, 1).interleave("out", "source")))
        .hasMessageContaining("should be {y=1, source=0} but is {y=0, source=0}");
    assertThatThrownBy(() -> bench.check(merged(2, 0).interleave("out", "src")))
        .hasMessageContaining("there is no field of 'out' named 'src'");
  }

  private static Transactions merged(int ways, int swap) {
    Transactions all = new Transactions();
    for (int index = 0; index < 40; index++) {
      for (int way = 0; way < ways; way++) {
        all.send("in" + way, Beat.of("x" + way, index))
            .expect("out", Beat.of("y", index ^ swap).and("source", way));
      }
    }
    return all;
  }

  private static Arguments mistake(String message, BiConsumer<ModuleBuilder, DataStream> mistake) {
    return Arguments.of(message, mistake);
  }

  static Stream<Arguments> mistakes() {
    StreamSpec frames = StreamSpec.of(Scheme.SYSTEMATIC, 8, 20);
    Module encoder = new Encoder(frames, Format.UNARY).build();
    return Stream.of(
        mistake("nothing takes stream 'q.out'", (m, in) -> in.fifo("q", 8)),
        mistake(
            "stream 'in' is taken here and at StreamPartsTest.java:",
            (m, in) -> DataStream.join("j", in.only("x").stage("a"), in.only().stage("b"))),
        mistake("must hold 2..16777216 beats, not 1", (m, in) -> in.fifo("q", 1)),
        mistake("must have 1..256 ways, not 0", (m, in) -> in.fork("f", 0)),
        mistake("has no field 'z'; it has [x, tag]", (m, in) -> in.only("z")),
        mistake("would have two fields 'tag'", (m, in) -> in.rename("x", "tag")),
        mistake(
            "'j' would have two fields 'x'",
            (m, in) -> {
              List<DataStream> ways = in.fork("f", 2);
              DataStream.join("j", ways.get(0), ways.get(1));
            }),
        mistake("give them the same fields", (m, in) -> DataStream.merge("t", in, in.only("x"))),
        mistake("needs every field in 2 lanes", (m, in) -> in.pack("p", 4).unpack("u", 2)),
        mistake(
            "'e.in' takes the fields [x], but stream 'in' has [x, tag]",
            (m, in) -> m.instance("e", encoder).connect("in", in)),
        mistake(
            "width mismatch: 'e.x' has 8",
            (m, in) -> m.instance("e", encoder).connect("in", in.only("tag"))),
        mistake(
            "there is no outgoing stream 'e.out'; it has [pulse]",
            (m, in) -> m.instance("e", encoder).stream("out")),
        mistake(
            "stream 'e.pulse' is a burst",
            (m, in) -> m.instance("e", encoder).stream("pulse").fifo("q", 32)),
        mistake(
            "'out' needs unbroken runs of 4 beats",
            (m, in) -> m.burstSender("out", 4).connect(in.only())),
        mistake(
            "or take the instance's stream(\"out\")",
            (m, in) ->
                m.instance("r", new Rounder(RounderSpec.of(Rounding.NEAREST, 8, 4, 4)).build())
                    .connect("in", in.only("x"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  void aMistakeNamesTheUsersLine(String message, BiConsumer<ModuleBuilder, DataStream> mistake) {
    ModuleBuilder m = new ModuleBuilder("wrong");
    Receiver in = m.receiver("in");
    in.data("x", 8);
    in.data("tag", 1);
    assertThatThrownBy(
            () -> {
              mistake.accept(m, in.stream());
              m.build();
            })
        .isInstanceOf(ElaborationException.class)
        .hasMessageStartingWith("StreamPartsTest.java:")
        .hasMessageContaining(message);
  }
}
