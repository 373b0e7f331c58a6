package org.dithergen.quantize;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.model.FloatBatch;
import org.dithergen.model.FloatKernel;
import org.dithergen.rounding.Conversion;
import org.dithergen.run.Engine;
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
    return engine == Engine.MODEL
        ? new Modelled(FloatKernel.of(design.conversion()))
        : new Simulated(
            design.calculation("quantize"),
            design.conversion(),
            Scoreboard.open(design, engine.simulator()));
  }

  /** From the start of a pass on, where each has so many samples. RTL must get there by itself. */
  static RoundingEngine ofPass(Design design, Engine engine, long pass, long samples) {
    Conversion conversion = design.conversion();
    if (engine == Engine.MODEL) {
      return new Modelled(
          FloatKernel.ofPass(conversion, pass, samples / conversion.plan().lanes()));
    }
    RoundingEngine simulated = of(design, engine);
    FloatBatch zeros = new FloatBatch(Chunk.CAPACITY);
    int size = Chunk.size(conversion);
    for (long left = conversion.decision().scheme().isRandom() ? pass * samples : 0;
        left > 0;
        left -= size) {
      simulated.round(zeros, (int) Math.min(left, size));
    }
    return simulated;
  }

  /** The bit-exact model. */
  record Modelled(FloatKernel model) implements RoundingEngine {
    @Override
    public void prepare(FloatBatch batch, int count) {
      model.split(batch, count);
    }

    @Override
    public void round(FloatBatch batch, int count) {
      model.decide(batch, count);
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
  record Simulated(Calculation block, Conversion conversion, Scoreboard scoreboard)
      implements RoundingEngine {
    @Override
    public void round(FloatBatch batch, int count) {
      int size = conversion.size();
      int lanes = conversion.plan().lanes();
      AtomicInteger done = new AtomicInteger();
      scoreboard.playAll(
          IntStream.range(0, count / size)
              .mapToObj(
                  index ->
                      block.operation(
                          block.nearest(
                              IntStream.range(0, size)
                                  .mapToDouble(i -> batch.values[index * size + i])
                                  .toArray()),
                          true))
              .iterator(),
          checked -> {
            int index = done.getAndIncrement();
            for (int beat = 0; beat < block.beats(); beat++) {
              long[] row = block.row(checked.outputs, beat);
              for (int lane = 0; lane < lanes; lane++) {
                batch.results[index * size + beat * lanes + lane] =
                    (float) block.result().decode(row[lane]);
              }
              // The scale is the last output but the mark.
              conversion
                  .scaling()
                  .ifPresent(unused -> batch.scales[index] = (int) row[row.length - 2]);
            }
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
