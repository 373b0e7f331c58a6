package example;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.Floating;
import org.dithergen.blocks.RandomSource;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/**
 * Gradient descent with momentum, on weights that stay in a RAM. It updates a weight a cycle.
 *
 * @param count the weights; more than the pipeline holds, so that each is stored before its turn
 * @param stochastic whether it rounds so, or else to nearest-even
 */
public record Optimiser(int count, boolean stochastic) {
  static final FloatFormat FORMAT = FloatFormat.BF16;
  static final long DECAY = FORMAT.encode(0.875);
  static final int RANDOM_BITS = 16;
  static final long SEED = 1;

  /** Of each multiply-add. */
  private static final int STAGES = 10;

  /** With one for each RAM, and one for the output. */
  static final int LATENCY = 2 * STAGES + 3;

  /** Refuses too few weights. */
  public Optimiser {
    if (count <= LATENCY) {
      throw new IllegalArgumentException("there must be more than " + LATENCY + " weights");
    }
  }

  /** Returns the hardware. */
  public Module build() {
    ModuleBuilder m =
        new ModuleBuilder("optimiser")
            .describe(
                "For each of "
                    + count
                    + " weights in turn: momentum = 0.875 * momentum + gradient, and weight -= rate"
                    + " * momentum. Both start at 0, and all numbers are bf16.");
    Receiver in = m.receiver("in");
    Signal gradient = port(m, in, "gradient", "The gradient for the next weight.");
    Signal rate = port(m, in, "rate", "The learning rate of this update.");
    Signal last = in.data("in_last", 1);
    m.commentPort("in_last", "High with the last weight's gradient.");
    Pipeline pipeline = m.pipeline(in, m.sender("out"));

    m.section("Count the weights");
    Register index = m.register("index", Shape.bitsFor(count - 1)).resetTo(0);
    index.nextWhen(in.fire(), mux(last, 0, index.add(1)));
    m.comment("A reset leaves a RAM as it is, so the first pass starts from zeros.");
    Register fresh = m.register("fresh", 1).resetTo(1).when(in.fire().and(last), 0).otherwiseHold();
    m.assume(
        in.valid().not().or(last.eq(index.eq(count - 1))), "in_last marks the last weight alone");

    m.section("Update the momentum");
    Memory momenta = m.ram("momenta", Shape.unsigned(FORMAT.bits()), count);
    Floating before = fetch(m, pipeline, momenta, "old_momentum", index, fresh);
    Floating decayed = number(m, m.constant(FORMAT.bits(), DECAY)).multiply(before);
    Signal words = randomWords(m, pipeline);
    Signal momentum =
        round(decayed.add(number(m, gradient)), "new_momentum", pipeline, words.low(RANDOM_BITS));
    momenta.write(pipeline.advance(), index, momentum);

    m.section("Update the weight");
    Memory weights = m.ram("weights", Shape.unsigned(FORMAT.bits()), count);
    Floating old = fetch(m, pipeline, weights, "old_weight", index, fresh);
    Floating step = number(m, rate).multiply(number(m, momentum));
    Signal weight = round(old.subtract(step), "new_weight", pipeline, words.high(RANDOM_BITS));
    weights.write(pipeline.advance(), index, weight);

    m.comment("The new weight.");
    pipeline.output("weight", weight);
    m.comment("High with the last weight.");
    pipeline.output("out_last", last).end();
    return m.build();
  }

  private static Signal port(ModuleBuilder m, Receiver in, String name, String meaning) {
    m.comment(meaning);
    return in.data(name, FORMAT.bits());
  }

  private static Floating number(ModuleBuilder m, Signal code) {
    return Floating.of(m, FORMAT, code);
  }

  /** A RAM's read takes a stage. */
  private static Floating fetch(
      ModuleBuilder m, Pipeline pipeline, Memory ram, String name, Signal index, Signal fresh) {
    Signal word = ram.read(name, pipeline.enable(), index);
    return number(m, m.wire(name + "_or_0", mux(fresh, 0, pipeline.skip(1).now(word))));
  }

  /** Those of both roundings. The source moves on with each beat. */
  private Signal randomWords(ModuleBuilder m, Pipeline pipeline) {
    if (!stochastic) {
      return m.constant(2 * RANDOM_BITS, 0);
    }
    Instance source = m.instance("source", new RandomSource(2 * RANDOM_BITS, SEED).build());
    return source.connect("out_ready", pipeline.advance()).output("word");
  }

  private Signal round(Floating exact, String name, Pipeline pipeline, Signal random) {
    Floating staged = exact.pipelined(pipeline, STAGES);
    return stochastic
        ? staged.round(name, FORMAT, random)
        : staged.round(name, FORMAT, Rounding.NEAREST_EVEN);
  }
}
