package org.dithergen.run;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.data.Range;
import org.dithergen.spec.FloatFormat;

/** Plays numbers through a floating-point block, whose last operation is filled up with zeros. */
public final class FloatStream {
  private FloatStream() {}

  /**
   * What became of one number.
   *
   * @param sample the nearest that the block's input holds
   * @param value what the result stands for, with its scale
   */
  public record Rounded(double number, double sample, long code, int scale, double value) {}

  /**
   * The numbers that have a nearest code in a format, with or without those that are not finite.
   */
  public static Range range(FloatFormat format, boolean specials) {
    double limit = Math.nextDown(format.largest() + format.step(format.largest()) / 2);
    return new Range(
        -limit,
        limit,
        "that is past " + format + "; scale the data, or choose a wider --from",
        specials);
  }

  /** Starts from a reset, and returns the engine's name. */
  public static String play(
      Design design, Engine engine, PrimitiveIterator.OfDouble numbers, Consumer<Rounded> sink) {
    Numbers played = new Numbers(design.behaviour().asConversion().orElseThrow(), numbers, sink);
    return engine.play(design, played, played);
  }

  public static void play(
      Conversion block, Player player, PrimitiveIterator.OfDouble numbers, Consumer<Rounded> sink) {
    Numbers played = new Numbers(block, numbers, sink);
    player.play(played, played);
  }

  /** Makes operations of numbers, and keeps the numbers until their results come. */
  private static final class Numbers implements Iterator<Operation>, Engine.Sink {
    private final Deque<double[]> waiting = new ArrayDeque<>();
    private final Conversion block;
    private final PrimitiveIterator.OfDouble numbers;
    private final Consumer<Rounded> sink;

    Numbers(Conversion block, PrimitiveIterator.OfDouble numbers, Consumer<Rounded> sink) {
      this.block = block;
      this.numbers = numbers;
      this.sink = sink;
    }

    @Override
    public boolean hasNext() {
      return numbers.hasNext();
    }

    @Override
    public Operation next() {
      double[] own = new double[block.size()];
      int count = 0;
      while (count < own.length && numbers.hasNext()) {
        own[count++] = numbers.nextDouble();
      }
      waiting.add(count == own.length ? own : Arrays.copyOf(own, count));
      return block.operation(i -> own[i]);
    }

    @Override
    public void accept(Operation operation, long[] outputs, Behaviour.Reference model) {
      double[] own = waiting.remove();
      for (int i = 0; i < own.length; i++) {
        sink.accept(
            new Rounded(
                own[i],
                block.sample(operation, i),
                block.code(outputs, i),
                block.scaleCode(outputs),
                block.value(outputs, i)));
      }
    }
  }
}
