package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.Encoder;
import org.dithergen.hdl.Cases;
import org.dithergen.hdl.Fixed;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutsideVerilog;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.StateMachine;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.Format;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Lint;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The features of the language, and the traps of other generators, on every back end. */
@Slow
class LanguageTest {
  private final ModuleBuilder m = new ModuleBuilder("top");

  private enum Light {
    RED,
    GREEN,
    AMBER
  }

  private static Cycles run(Testbench bench, int count, Consumer<Cycles> inputs) {
    try (Simulation simulation = bench.start()) {
      Cycles batch = simulation.cycles(count);
      inputs.accept(batch);
      simulation.run(batch);
      return batch;
    }
  }

  private static List<Long> column(Cycles batch, String port) {
    return IntStream.range(0, batch.count()).mapToObj(batch.port(port)::get).toList();
  }

  @ParameterizedTest
  @EnumSource(Simulator.class)
  void signsSlicesAndAwkwardNamesBehave(Simulator simulator) throws IOException {
    Signal s = m.input("s", Shape.signed(8));
    Signal u = m.input("u", 8);
    Signal one = m.input("one", 1);
    m.output("shifted", s.shiftRight(2).xor(u));
    m.output("moved", s.shiftRight(concat(one, one.not())).xor(u));
    m.output("doubled", mux(one, s.addGrowing(s), s.extend(9)).asUnsigned());
    m.output("negative", s.lt(5));
    m.output("middle", u.not().addGrowing(s.asUnsigned()).slice(6, 3));
    m.output(
        "same",
        m.wire("logic", concat(one.bit(0), u.low(0), m.register("nothing", 0).next(u.low(0)))));
    m.output("folded", concat(u.lt(0), u.le(255), u.ge(0)));
    m.output("clamped", s.addSaturating(s));
    m.output("floored", u.subtractSaturating(u.not()));
    Fixed half = new Fixed(s.add(6), 2);
    m.output("rounded", half.multiply(half).subtract(half).round(0).saturate(12).bits());
    Module top = m.build();
    Cycles batch =
        run(
            Testbench.of(top).simulator(simulator),
            1,
            in -> {
              in.port("s").set(0, -128);
              in.port("one").set(0, 1);
            });
    Map<String, Long> expected =
        Map.of(
            "shifted",
            0xe0L,
            "moved",
            0xe0L,
            "doubled",
            0x100L,
            "negative",
            1L,
            "middle",
            5L,
            "same",
            1L,
            "folded",
            3L,
            "clamped",
            -128L,
            "floored",
            0L,
            "rounded",
            961L);
    expected.forEach(
        (port, value) -> assertThat(batch.port(port).get(0)).as(port).isEqualTo(value));
    assertThat(Lint.complaints("top", Verilog.emit(top))).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Simulator.class)
  void namesThatBreakCppAndWidePortsSimulate(Simulator simulator) {
    Map<String, Integer> widths =
        new TreeMap<>(Map.of("switch", 65, "eval", 81, "name", 200, "trace", 64, "a__b", 33));
    widths.forEach((name, width) -> m.output(name + "_out", m.input(name, width).add(1)));
    Function<String, BigInteger> value =
        name ->
            new BigInteger(widths.get(name) - 1, new Random(1)).or(BigInteger.valueOf(0xffffffffL));
    Cycles batch =
        run(
            Testbench.of(m.build()).simulator(simulator),
            1,
            in -> widths.keySet().forEach(name -> in.port(name).set(0, value.apply(name))));
    widths
        .keySet()
        .forEach(
            name ->
                assertThat(batch.port(name + "_out").getBig(0))
                    .isEqualTo(value.apply(name).add(BigInteger.ONE)));
  }

  @ParameterizedTest
  @EnumSource(Simulator.class)
  void aChainOfTwentyThousandAdditionsWorks(Simulator simulator) {
    Signal x = m.input("x", 16);
    Signal sum = x;
    for (int i = 0; i < 20_000; i++) {
      // An event-driven simulator needs quadratic time if every addition reads x itself.
      sum = simulator == Simulator.ICARUS ? sum.add(3) : sum.add(x);
    }
    m.output("y", sum);
    assertThat(
            run(Testbench.of(m.build()).simulator(simulator), 1, in -> in.port("x").set(0, 3))
                .port("y")
                .get(0))
        .isEqualTo(60_003);
  }

  @ParameterizedTest
  @CsvSource({"BUILTIN,SYNC_HIGH", "ICARUS,SYNC_LOW", "ICARUS,ASYNC_HIGH", "VERILATOR,ASYNC_LOW"})
  void stateMachinesCasesAndParametersWorkUnderEveryReset(Simulator simulator, Reset reset)
      throws IOException {
    StateMachine<Light> light = m.stateMachine("light", Light.RED);
    Signal go = m.input("go", 1);
    light
        .transition(Light.RED, go, Light.GREEN)
        .transition(Light.GREEN, go.not(), Light.AMBER)
        .transition(Light.AMBER, go.constant(1), Light.RED);
    m.output(
        "code",
        Cases.of(concat(light.is(Light.AMBER), light.is(Light.GREEN)))
            .when(1, m.constant(4, 7))
            .when(2, m.constant(4, 9))
            .otherwise(m.constant(4, 0)));
    Signal five =
        m.instance("stepper", counter()).parameter("STEP", m.constant(8, 5)).output("count");
    m.output("total", m.wire("stepper", five.add(m.instance("other", counter()).output("count"))));
    Module top = m.build();
    Cycles batch =
        run(Testbench.of(top).simulator(simulator).reset(reset), 5, in -> in.port("go").set(1, 1));
    assertThat(column(batch, "code")).containsExactly(0L, 0L, 7L, 9L, 0L);
    assertThat(column(batch, "total")).containsExactly(0L, 6L, 12L, 18L, 24L);
    assertThat(Verilog.emit(top, reset)).containsOnlyKeys("top.v", "top_counter.v");
    assertThat(Verilog.emit(top, reset).get("top_counter.v").contains("edge " + reset.port()))
        .isEqualTo(reset.isAsynchronous());
    assertThat(Lint.complaints("top", Verilog.emit(top, reset))).isEmpty();
  }

  private static Module counter() {
    ModuleBuilder inner = new ModuleBuilder("counter");
    Signal step = inner.parameter("STEP", Shape.unsigned(8), BigInteger.ONE);
    inner.output("count", inner.feedback("value", 8, value -> value.add(step)));
    return inner.build();
  }

  @Test
  void memoriesBecomeBlockRam() throws IOException {
    Signal address = m.input("address", 9);
    Memory ram = m.ram("store", Shape.unsigned(8), 512);
    ram.write(m.input("write", 1), m.input("target", 9), m.input("data", 8));
    Random random = new Random(1);
    Memory rom =
        m.rom(
            "lookup",
            Shape.unsigned(8),
            Stream.generate(() -> new BigInteger(8, random)).limit(512).toList());
    m.output(
        "y",
        concat(
            ram.read("stored", m.constant(1, 1), address),
            rom.read("found", m.constant(1, 1), address)));
    Map<String, String> files = Verilog.emit(m.build());
    assertThat(Lint.complaints("top", files)).isEmpty();
    try (Scratch scratch = new Scratch().write(files)) {
      Run.in(
              scratch.folder(),
              "yosys -q top.v -p",
              Run.word("synth_ice40; select -assert-count 2 t:SB_RAM40_4K"))
          .ok();
    }
  }

  @Test
  void outsideVerilogRunsWhereVerilogIsRead() {
    String source =
        "module twice (input wire [3:0] a, output wire [4:0] y);\n  assign y = {a, 1'b0};\nendmodule\n";
    Module twice =
        new OutsideVerilog("twice", source)
            .input("a", Shape.unsigned(4))
            .output("y", Shape.unsigned(5))
            .build();
    m.output("y", m.instance("theirs", twice).connect("a", m.input("a", 4)).output("y"));
    Module top = m.build();
    assertThat(
            run(Testbench.of(top).simulator(Simulator.ICARUS), 1, in -> in.port("a").set(0, 9))
                .port("y")
                .get(0))
        .isEqualTo(18);
    assertThatThrownBy(() -> Testbench.of(top).simulator(Simulator.BUILTIN).start())
        .hasMessageContaining("cannot read Verilog");
  }

  @Test
  void commentsStayComments() throws IOException {
    m.describe("first\nendmodule */ `define X\nverilator lint_on WIDTH\nsynopsys translate_off\\");
    m.comment("verilator public\rmodule");
    m.output("y", m.delay("kept_name", m.input("x", 1)).not());
    Map<String, String> files = Verilog.emit(m.build());
    assertThat(files.get("top.v")).contains("// first", "reg kept_name;");
    assertThat(Lint.complaints("top", files)).isEmpty();
  }

  @Test
  void twoInstancesWithOneSeedAreIndependent() {
    Module encoder = new Encoder(StreamSpec.of(Scheme.STOCHASTIC, 8, 4096), Format.UNARY).build();
    Signal product = m.constant(1, 1);
    for (String name : List.of("left", "right")) {
      product =
          product.and(
              m.instance(name, encoder)
                  .connect("in_valid", m.constant(1, 1))
                  .connect("x", m.constant(8, 128))
                  .output("pulse"));
    }
    m.output("square", product);
    Cycles batch = run(Testbench.of(m.build()).simulator(Simulator.BUILTIN), 4096, in -> {});
    assertThat(column(batch, "square").stream().mapToLong(Long::longValue).average().orElseThrow())
        .isCloseTo(0.25, within(0.03));
  }

  @Test
  void oneBitTimesZeroIsZero() {
    m.output("y", m.input("a", 1).multiply(0));
    assertThat(Verilog.emit(m.build()).get("top.v")).contains("assign y = 1'b0;");
  }

  @Test
  void theWidestSignalShiftsRight() {
    assertThat(m.input("a", 65536).shiftRight(1).width()).isEqualTo(65536);
  }
}
