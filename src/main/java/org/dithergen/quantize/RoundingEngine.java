package org.dithergen.quantize;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.model.FloatBatch;
import org.dithergen.model.FloatRounding;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.verify.Scoreboard;

/**
 * One design, from a reset on, as its model or as simulated RTL. Only {@link #round} must see the
 * batches in their order.
 */
sealed interface RoundingEngine extends AutoCloseable {
  default void prepare(FloatBatch batch, int count) {}

  void round(FloatBatch batch, int count);

  default void finish(FloatBatch batch, int count) {}

  /** For a report. */
  String name();

  @Override
  default void close() {}

  static RoundingEngine of(Design design, Engine engine) {
    Conversion block = design.behaviour().asConversion().orElseThrow();
    if (engine != Engine.MODEL) {
      return new Simulated(block, Scoreboard.open(design, Simulator.valueOf(engine.name())));
    }
    return new Modelled(block.onArrays());
  }

  /** The bit-exact model. */
  record Modelled(FloatRounding model) implements RoundingEngine {
    @Override
    public void prepare(FloatBatch batch, int count) {
      model.split(batch, count);
    }

    @Override
    public void round(FloatBatch batch, int count) {
      model.decide(batch, 0, count);
    }

    @Override
    public void finish(FloatBatch batch, int count) {
      model.join(batch, count);
    }

    @Override
    public String name() {
      return "the golden model";
    }
  }

  /** The RTL, with each result checked against the model. */
  record Simulated(Conversion block, Scoreboard scoreboard) implements RoundingEngine {
    @Override
    public void round(FloatBatch batch, int count) {
      int size = block.size();
      AtomicInteger done = new AtomicInteger();
      scoreboard.playAll(
          IntStream.range(0, count / size)
              .mapToObj(index -> block.operation(i -> batch.values[index * size + i]))
              .iterator(),
          checked -> {
            int index = done.getAndIncrement();
            for (int i = 0; i < size; i++) {
              batch.results[index * size + i] =
                  (float) block.spec().to().decode(block.code(checked.outputs, i));
            }
            block.mx().ifPresent(unused -> batch.scales[index] = block.scaleCode(checked.outputs));
          });
      scoreboard.finish();
    }

    @Override
    public String name() {
      return scoreboard.simulator();
    }

    @Override
    public void close() {
      scoreboard.close();
    }
  }
}
