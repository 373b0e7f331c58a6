package org.dithergen.blocks.numeric;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.rounding.DecisionInputs;
import org.dithergen.blocks.rounding.DrawGroupControl;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Flag;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.RoundingPlan;

/**
 * The top of a block that rounds: its two streams, the pipeline between them, and its lanes with
 * their random bits.
 */
public final class RoundingStream {
  /** What the instances of the lanes are called, before their numbers. */
  public static final String LANE = "round";

  final ModuleBuilder m;
  final LaneNames lanes;
  final SampleIntake intake;
  final Pipeline pipeline;
  final Randomness random;

  private final Conversion conversion;

  /** High where a beat moves into the present stage. */
  private Signal entering;

  /** Is told of each stage that is reached. */
  Runnable inEachStage = () -> {};

  /** Adds the ports of the samples and both handshakes. The purpose is for the head of the file. */
  RoundingStream(String name, String purpose, Conversion conversion, Seeding seeding) {
    this.conversion = conversion;
    RoundingPlan plan = conversion.plan();
    m = new ModuleBuilder(name).describe(purpose + DrawGroupControl.description(plan));
    lanes = new LaneNames(plan.lanes());
    intake = SampleIntake.place(m, conversion);
    pipeline = intake.pipeline();
    entering = intake.enters();
    random = new Randomness(m, plan.entropy(), plan.seed(), plan.lfsrBits(), seeding);
  }

  /** A block whose lanes each turn their operands into a result. */
  public static Blueprint converting(
      String name, String purpose, Conversion conversion, Seeding seeding) {
    int stages = conversion.stages().orElseGet(() -> RoundingLane.of(conversion).latency() + 1);
    RoundingLane lane = RoundingLane.of(conversion, OptionalInt.of(stages - 1));
    RoundingStream top = new RoundingStream(name, purpose, conversion, seeding);
    Arithmetic arithmetic = conversion.arithmetic();
    top.round(
        lane,
        (unit, index) ->
            arithmetic
                .operands()
                .forEach(
                    operand ->
                        unit.connect(
                            operand.name(),
                            top.intake
                                .samples()
                                .get(arithmetic.place(operand, index, top.lanes.count())))),
        top.intake.mark(),
        arithmetic.addend().isPresent() ? "rounded sum" : "rounded sample");
    int latency = top.pipeline.end();
    List<Blueprint.Draw> draws =
        top.random.finish(
            word ->
                Delays.data(top.m, "entropy", word, lane.decisionStage(), top.pipeline.enable()));
    return new Blueprint(top.m.build(), latency, 1, draws);
  }

  /** Lets so many stages pass. */
  void skip(int stages) {
    for (int stage = 0; stage < stages; stage++) {
      entering = pipeline.advance();
      pipeline.skip(1);
      inEachStage.run();
    }
  }

  /**
   * Places the lanes in the present stage, and adds the ports of their results.
   *
   * @param feed connects a lane's own inputs, given its number
   * @param mark high with a beat that ends a pass, if passes are marked
   * @return high where a beat moves into the stage that reads its random bits
   */
  Signal round(RoundingLane lane, ObjIntConsumer<Instance> feed, Signal mark, String noun) {
    String heading = "Round, and hand the result over";
    String control = "The sample's place among those that share its draws";
    String following = "Follow each beat to the stage that decides";
    m.section(following).section(control).section(heading);
    List<Instance> units =
        lanes.each(index -> lane.instance(m, lanes.of(LANE, index), pipeline.enable()));
    IntStream.range(0, units.size()).forEach(index -> feed.accept(units.get(index), index));
    m.section(following);
    skip(lane.decisionStage());
    m.section(control);
    Signal approaches = entering;
    List<DecisionInputs> inputs =
        DrawGroupControl.place(
            m,
            lane.plan(),
            random,
            m.wire("decides", pipeline.advance()),
            mark,
            index -> pipeline.now(units.get(index).output(RoundingUnit.CARRIED_OUT)));
    m.section(heading);
    IntStream.range(0, units.size())
        .forEach(index -> inputs.get(index).connect(units.get(index), conversion.decision()));
    skip(lane.latency() - lane.decisionStage());
    for (int index = 0; index < units.size(); index++) {
      String port = lanes.of("result", index);
      m.comment(
          lanes.owner(index) + " " + noun + ". " + Ports.layout(conversion.to().format(), port));
      pipeline.output(port, pipeline.now(units.get(index).output(RoundingLane.RESULT)));
    }
    for (Flag flag : conversion.flags()) {
      for (int index = 0; index < units.size(); index++) {
        m.comment(Ports.meaning(flag, conversion.arithmetic()));
        pipeline.output(
            lanes.of(flag.port(), index), pipeline.now(units.get(index).output(flag.port())));
      }
    }
    return approaches;
  }
}
