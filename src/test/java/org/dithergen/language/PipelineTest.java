package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Packed;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Stages;
import org.dithergen.ip.IpCore;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.sim.Transactions;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pipelines give what their logic would give at once, at every depth; and packed records. */
class PipelineTest {
  private static final int BEATS = 200;

  private final ModuleBuilder m = new ModuleBuilder("top");
  private final Receiver in = m.receiver("in");
  private final Signal a = in.data("a", 8);
  private final Signal b = in.data("b", 8);

  /** The running total of a·b + a, modulo 2^16, with b beside it. */
  private int totals(OptionalInt stages) {
    Pipeline pipeline = m.pipeline(in, m.sender("out"));
    stages.ifPresent(pipeline::stages);
    pipeline.spareCut();
    Signal product = a.multiply(b);
    pipeline.cut();
    Signal term = m.wire("term", product.add(a.extend(16)));
    pipeline.spareCut();
    Register before = m.register("before", 16).resetTo(0);
    Signal total = before.add(term);
    m.when(pipeline.advance()).set(before, total);
    pipeline.cut();
    return pipeline.output("total", total).output("echo", b).end();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 9})
  void resultsAreTheSameAtEveryDepthAndComeOnTime(int stages) {
    int latency = totals(stages == 0 ? OptionalInt.empty() : OptionalInt.of(stages));
    assertThat(latency).isEqualTo(stages == 0 ? 3 : stages);
    Module top = m.build();
    SplittableRandom random = new SplittableRandom(stages);
    Transactions beats = new Transactions();
    long total = 0;
    for (int beat = 0; beat < BEATS; beat++) {
      long x = random.nextInt(256);
      long y = random.nextInt(256);
      total = (total + x * y + x) % 65_536;
      beats
          .send("in", Beat.of("a", x).and("b", y))
          .expect("out", Beat.of("total", total).and("echo", y));
    }
    assertThat(IpCore.of(top).transactions(beats).verify(Simulator.BUILTIN)).startsWith("PASS");
    try (Simulation simulation = Testbench.of(top).simulator(Simulator.BUILTIN).start()) {
      Cycles batch = simulation.cycles(latency + 2);
      batch.port("in_valid").set(0, 1);
      simulation.run(batch);
      assertThat(batch.port("out_valid").get(latency - 1)).isZero();
      assertThat(batch.port("out_valid").get(latency)).isOne();
    }
  }

  @Test
  void oneRegisterGoesAfterTheMultiplierAndEachIsKnown() {
    totals(OptionalInt.of(2));
    Stages stages = m.build().stages();
    assertThat(stages.registers()).containsOnlyKeys("s1_a_term", "s1_a", "s1_b", "s1_valid");
    assertThat(stages.flags()).containsExactly("s1_valid", "out_valid");
  }

  @Test
  void aPartTakesEachInputInItsStageAndDelaysNoConstant() {
    ModuleBuilder part = new ModuleBuilder("part");
    Pipeline pipeline = part.pipeline();
    Signal early = part.input("early", 4);
    Signal nothing = part.wire("nothing", early.and(0));
    pipeline.cut();
    Signal late = part.input("late", 4);
    pipeline.skip(2);
    part.output("y", early.xor(late).or(nothing).or(pipeline.now(early)));
    Stages stages = part.build().stages();
    assertThat(stages.ports())
        .containsEntry("early", 0)
        .containsEntry("late", 1)
        .containsEntry("y", 3);
    assertThat(stages.registers())
        .containsOnlyKeys("s1_early", "s2_early", "s3_early", "s2_late", "s3_late");
  }

  @Test
  void aPartWithNoRegisterHasNoEnable() {
    ModuleBuilder part = new ModuleBuilder("part");
    Signal x = part.input("x", 4);
    part.pipeline().stages(0).cut();
    part.output("y", x.add(1));
    assertThat(part.build().ports()).extracting(Port::name).containsExactly("x", "y");
  }

  @Test
  void mistakesNameTheirLineAndTheMend() {
    Pipeline pipeline = m.pipeline(in, m.sender("out"));
    assertThatThrownBy(() -> m.pipeline().end())
        .hasMessageContainingAll("PipelineTest.java", "module of its own");
    assertThatThrownBy(() -> pipeline.stages(0)).hasMessageContaining("1..32 stages, not 0");
    pipeline.stages(3).output("y", a);
    assertThatThrownBy(pipeline::cut).hasMessageContaining("no cut can follow output()");
    assertThatThrownBy(pipeline::end).hasMessageContaining("mark a place with cut()");
    assertThatThrownBy(() -> new ModuleBuilder("part").pipeline().advance())
        .hasMessageContaining("pipeline(in, out)");
  }

  @Test
  void aRecordComesBackFromItsBitsWithNamesAndSigns() {
    Packed record = Packed.of("level", a.asSigned()).with("odd", b.bit(0));
    Signal word = m.output("word", record.bits());
    Packed back = record.layout().unpack(m, "back", word);
    m.output("wide", back.get("level").extend(10));
    in.ready(1);
    assertThat(record.layout()).hasToString("odd [8], level [7:0]");
    assertThatThrownBy(() -> back.get("sign"))
        .hasMessageContainingAll("PipelineTest.java", "[level, odd]");
    assertThatThrownBy(() -> record.with("odd", a)).hasMessageContaining("already");
    assertThatThrownBy(() -> record.layout().unpack(m, "other", a)).hasMessageContaining("take 9");
    assertThat(Verilog.emit(m.build()).get("top.v"))
        .contains("word = {b[0], a}", "back_level = word[7:0]", "{{2{back_level[7]}}, back_level}");
  }

  @Test
  void cutsThatLeaveOneStageFarSlowerAreOverruled() {
    Pipeline pipeline = m.pipeline(in, m.sender("out")).stages(2).cut();
    Signal product = m.wire("product", a.multiply(b));
    pipeline.spareCut();
    pipeline.output("y", product.high(8).multiply(product.low(8)));
    assertThat(m.build().stages().registers()).containsOnlyKeys("s1_product", "s1_valid");
  }

  @Test
  void aRegisterOfAnEarlierStageHoldsItsOwnValue() {
    Pipeline pipeline = m.pipeline(in, m.sender("out"));
    Register kept = m.register("kept", 8).resetTo(0);
    pipeline.cut();
    kept.when(b.bit(0), a).otherwiseHold();
    pipeline.output("echo", kept).end();
    assertThat(Verilog.emit(m.build()).get("top.v"))
        .contains("kept <= s1_a")
        .doesNotContain("kept <= s1_kept")
        .doesNotContain(": s1_kept");
  }

  @Test
  void noOutputFollowsTheEnd() {
    Pipeline pipeline = m.pipeline(in, m.sender("out"));
    pipeline.cut();
    pipeline.output("first", a).end();
    assertThatThrownBy(() -> pipeline.output("second", b)).hasMessageContaining("has ended");
  }
}
