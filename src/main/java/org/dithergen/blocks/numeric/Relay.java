package org.dithergen.blocks.numeric;

import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;

/**
 * Takes a value that a run of beats shares down a pipeline. The run has no gap, so a register for
 * each run's length of stages is enough.
 */
public final class Relay {
  private final ModuleBuilder m;
  private final Pipeline pipeline;
  private final Signal last;
  private final List<Integer> stops;

  private Signal value;
  private int stage;

  /**
   * Given the value in the present stage, the mark on a run's last beat, and the {@link #stops}.
   */
  Relay(ModuleBuilder m, Pipeline pipeline, Signal value, Signal last, List<Integer> stops) {
    this.m = m;
    this.pipeline = pipeline;
    this.value = value;
    this.last = last;
    this.stops = stops;
  }

  /** Those of so many stages, counted from 1, that have a register. */
  public static List<Integer> stops(int stages, int beats) {
    return IntStream.rangeClosed(1, stages)
        .filter(stage -> stage % beats == 0 || stage == stages)
        .boxed()
        .toList();
  }

  public static String register(int stop) {
    return "scale_relay" + stop;
  }

  /** Call it in each stage that follows. */
  void moveOn() {
    if (stops.contains(++stage)) {
      m.comment("The scale of the run in this stage. It changes only between two runs.");
      value =
          m.register(register(stage), value.width())
              .nextWhen(
                  pipeline.enable().and(pipeline.valid().not().or(last)), pipeline.now(value));
    }
  }

  /** The value in the last stage. */
  Signal value() {
    return pipeline.now(value);
  }
}
