package org.dithergen.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;

/**
 * Plays beats of real operands through a calculation. A last operation that they do not fill is
 * filled up with zeros.
 */
public final class NumberRun implements Iterator<Operation>, Engine.Sink {
  private final Calculation block;
  private final Iterator<double[]> beats;
  private final Consumer<Row> sink;
  private final Deque<List<double[]>> waiting = new ArrayDeque<>();

  /** One beat: the numbers that were given, their codes, and what came out. */
  // It is passed on, and never compared.
  @SuppressWarnings("ArrayRecordComponent")
  public record Row(double[] numbers, long[] codes, long[] outputs) {}

  private NumberRun(Calculation block, Iterator<double[]> beats, Consumer<Row> sink) {
    this.block = block;
    this.beats = beats;
    this.sink = sink;
  }

  /** Starts from a reset, and returns the engine's name. */
  public static String play(
      Design design, Engine engine, Iterator<double[]> beats, Consumer<Row> sink) {
    NumberRun rows = new NumberRun(design.calculation().orElseThrow(), beats, sink);
    return engine.play(design, rows, rows);
  }

  @Override
  public boolean hasNext() {
    return beats.hasNext();
  }

  @Override
  public Operation next() {
    int width = block.operands().size();
    double[] numbers = new double[block.beats() * width];
    List<double[]> own = new ArrayList<>(block.beats());
    while (own.size() < block.beats() && beats.hasNext()) {
      double[] beat = beats.next();
      System.arraycopy(beat, 0, numbers, own.size() * width, width);
      own.add(beat);
    }
    waiting.add(own);
    return block.operation(block.nearest(numbers), false);
  }

  @Override
  public void accept(Operation operation, long[] outputs, Behaviour.Reference model) {
    List<double[]> own = waiting.remove();
    int width = block.operands().size();
    for (int beat = 0; beat < own.size(); beat++) {
      sink.accept(
          new Row(
              own.get(beat),
              Arrays.copyOfRange(block.codes(operation), beat * width, (beat + 1) * width),
              block.row(outputs, beat)));
    }
  }
}
