package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.StateMachine;
import org.dithergen.hdl.When;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One condition over several registers, and state machines with actions, against plain Java. */
class WhenTest {
  private static final int CYCLES = 400;

  private final ModuleBuilder m = new ModuleBuilder("top");

  private enum Job {
    IDLE,
    WORKING,
    DONE
  }

  /** Runs on random bits a, b and c, the last of which is rare. */
  private static Cycles run(Module top, Simulator simulator) {
    try (Simulation simulation = Testbench.of(top).simulator(simulator).start()) {
      Cycles batch = simulation.cycles(CYCLES);
      SplittableRandom random = new SplittableRandom(1);
      for (int cycle = 0; cycle < CYCLES; cycle++) {
        batch.port("a").set(cycle, random.nextInt(2));
        batch.port("b").set(cycle, random.nextInt(2));
        batch.port("c").set(cycle, random.nextInt(9) / 8);
      }
      simulation.run(batch);
      return batch;
    }
  }

  private Register shown(String name) {
    Register register = m.register(name, 4).resetTo(0);
    m.output(name, register);
    return register;
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILTIN", "ICARUS"})
  void theFirstCaseAndTheFirstChainWin(Simulator simulator) {
    Signal a = m.input("a", 1);
    Signal b = m.input("b", 1);
    Register x = shown("x");
    Register y = shown("y");
    Register z = shown("z");
    m.when(a).set(x, x.add(1)).elseWhen(b).set(x, y).set(y, x).otherwise().set(z, z.add(3));
    m.when(m.input("c", 1)).set(y, 9).set(z, 0);
    Cycles seen = run(m.build(), simulator);
    long[] now = new long[3];
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      assertThat(
              new long[] {
                seen.port("x").get(cycle), seen.port("y").get(cycle), seen.port("z").get(cycle)
              })
          .isEqualTo(now);
      long[] next = seen.port("c").get(cycle) == 1 ? new long[] {now[0], 9, 0} : now.clone();
      if (seen.port("a").get(cycle) == 1) {
        next[0] = (now[0] + 1) % 16;
      } else if (seen.port("b").get(cycle) == 1) {
        next[0] = now[1];
        next[1] = now[0];
      } else {
        next[2] = (now[2] + 3) % 16;
      }
      now = next;
    }
  }

  @Test
  void aChainIsOneIfInTheVerilog() {
    Register count = shown("count");
    Register idle = m.register("idle", 1).resetTo(1);
    Signal load = m.input("load", 1);
    Signal step = m.input("step", 1);
    Signal start = m.input("start", 4);
    Register last = shown("last");
    m.when(load)
        .set(count, start)
        .set(idle, 1)
        .elseWhen(step)
        .set(count, count.add(1))
        .set(idle, 0);
    m.when(load).elseWhen(step).set(last, count);
    m.output("idle", idle);
    assertThat(Verilog.emit(m.build()).get("top.v"))
        .containsIgnoringWhitespaces(
            "end else if (load) begin count <= start; idle <= 1'b1; end else if (step) begin count <= count + 4'd1; idle <= 1'b0; last <= count; end");
  }

  private Module machine(boolean recovers) {
    Signal a = m.input("a", 1);
    Signal b = m.input("b", 1);
    Register done = shown("done");
    StateMachine<Job> job = m.stateMachine("job", Job.IDLE);
    job.fromAny(m.input("c", 1), Job.IDLE)
        .transition(Job.IDLE, a, Job.WORKING)
        .transition(Job.WORKING, done.eq(3), Job.DONE)
        .transition(Job.DONE, b, Job.IDLE);
    job.in(Job.IDLE).set(done, 0);
    job.in(Job.WORKING, b).set(done, done.add(1));
    if (recovers) {
      job.recoverTo(Job.DONE);
    }
    m.output("finished", job.is(Job.DONE));
    return m.build();
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILTIN", "ICARUS"})
  void aMachineActsInItsStatesAndLeavesAnyOfThem(Simulator simulator) {
    Cycles seen = run(machine(true), simulator);
    Job job = Job.IDLE;
    long done = 0;
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      assertThat(List.of(seen.port("done").get(cycle), seen.port("finished").get(cycle)))
          .containsExactly(done, job == Job.DONE ? 1L : 0L);
      boolean b = seen.port("b").get(cycle) == 1;
      Job next =
          switch (job) {
            case IDLE -> seen.port("a").get(cycle) == 1 ? Job.WORKING : job;
            case WORKING -> done == 3 ? Job.DONE : job;
            case DONE -> b ? Job.IDLE : job;
          };
      done = job == Job.IDLE ? 0 : done + (job == Job.WORKING && b ? 1 : 0);
      job = seen.port("c").get(cycle) == 1 ? Job.IDLE : next;
    }
    assertThat(IntStream.range(0, CYCLES).mapToLong(seen.port("finished")::get).sum()).isPositive();
  }

  /** The upset is a reset into the fourth code. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUnusedCodeIsLeftIfThatIsAskedFor(boolean recovers) {
    Module top = machine(recovers);
    String upset = Verilog.emit(top).get("top.v").replaceFirst("job <= JOB_IDLE", "job <= 2'd3");
    try (Simulation simulation =
        Testbench.of(top).simulator(Simulator.ICARUS).sources(Map.of("top.v", upset)).start()) {
      Cycles batch = simulation.cycles(2);
      simulation.run(batch);
      assertThat(List.of(batch.port("finished").get(0), batch.port("finished").get(1)))
          .containsExactly(0L, recovers ? 1L : 0L);
    }
  }

  @Test
  void aSecondDriverIsRefusedWithBothLines() {
    Signal go = m.input("go", 1);
    Register plain = m.register("plain", 1).next(go);
    Register chained = m.register("chained", 1);
    When chain = m.when(go).set(chained, 1);
    for (Runnable second :
        List.<Runnable>of(
            () -> chain.set(plain, 0), () -> chain.set(chained, 0), () -> chained.next(go))) {
      assertThatThrownBy(second::run)
          .hasMessageMatching("WhenTest.java.*two drivers, here and at WhenTest.java.*");
    }
    assertThatThrownBy(() -> chain.otherwise().elseWhen(go))
        .hasMessageContaining("no case can follow");
  }
}
