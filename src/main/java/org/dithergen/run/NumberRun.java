package org.dithergen.run;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.support.MappedIterator;

/** Plays beats of real operands through a calculation. */
public final class NumberRun implements Engine.Sink {
  private final Calculation block;
  private final Consumer<Row> sink;
  private final Deque<double[]> waiting = new ArrayDeque<>();
  final Gathering operations;

  /** One beat: the numbers that were given, their codes, and what came out. */
  // It is passed on, and never compared.
  @SuppressWarnings("ArrayRecordComponent")
  public record Row(double[] numbers, long[] codes, long[] outputs) {}

  /** A beat may have its marks after its operands. */
  NumberRun(Calculation block, Iterator<double[]> beats, Consumer<Row> sink) {
    this.block = block;
    this.sink = sink;
    operations = new Gathering(block, MappedIterator.of(beats, this::codes));
  }

  /** Starts from a reset, and returns the engine's name. */
  public static String play(
      Design design, Engine engine, Iterator<double[]> beats, Consumer<Row> sink) {
    NumberRun rows = new NumberRun(design.calculation().orElseThrow(), beats, sink);
    return engine.play(design, rows.operations, rows);
  }

  private long[] codes(double[] beat) {
    int width = block.operands().size();
    double[] numbers = Arrays.copyOf(beat, width);
    waiting.add(numbers);
    long[] codes = block.nearest(numbers);
    return beat.length == width
        ? codes
        : ArrayUtils.addAll(
            codes,
            Arrays.stream(beat, width, beat.length).mapToLong(mark -> (long) mark).toArray());
  }

  @Override
  public void accept(Operation operation, long[] outputs, Behaviour.Reference model) {
    int width = block.operands().size();
    long[] codes = block.codes(operation);
    int sent = operation.input(0).length / block.protocol().operands().fields().size();
    for (int beat = 0; beat < sent && !waiting.isEmpty(); beat++) {
      sink.accept(
          new Row(
              waiting.remove(),
              Arrays.copyOfRange(codes, beat * width, (beat + 1) * width),
              block.row(outputs, beat)));
    }
  }
}
