package org.dithergen.catalog.contract;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.spec.Groups;

/**
 * The behaviour of a block that turns numbers into numbers. Its protocol names and types them. Each
 * beat of operands leads to one <i>row</i> of outputs: the results, and then any flags, scale and
 * mark. Commands need to know no more of such a block.
 */
public abstract class Calculation implements Behaviour {
  private final Protocol protocol;
  private final List<Field> operands;
  private final List<Field> marks;
  private final List<Field> results;
  private final int beats;
  private final int scalePlace;

  /** The error of each result in a row, as a number. */
  public interface Errors {
    double of(long[] row, int place);
  }

  protected Calculation(Protocol protocol) {
    this.protocol = protocol;
    operands =
        protocol.inputs().get(0).fields().stream().filter(field -> !field.role().isMark()).toList();
    marks =
        protocol.inputs().get(0).fields().stream().filter(field -> field.role().isMark()).toList();
    List<Field> outputs = protocol.output().fields();
    results =
        outputs.stream()
            .filter(field -> field.role() == Field.Role.NUMBER || field.role() == Field.Role.PULSE)
            .toList();
    beats = protocol.groups().map(Groups::beats).orElse(1);
    scalePlace = outputs.stream().map(Field::role).toList().indexOf(Field.Role.SCALE);
  }

  /**
   * What one beat's real operands lead to, with no rounding and no limit. It is as near as doubles
   * get.
   */
  public abstract double[] exact(double[] operands);

  /**
   * What measures the rows that one beat of operands leads to, against their exact values as the
   * results' range holds them.
   */
  public abstract Errors errorsAt(long[] codes);

  /**
   * The mean squared distance of a result from a number, in steps; NaN if it has no closed form.
   */
  public abstract double squaredError(long[] codes, int place, double value);

  /** An operation of the kind that a datasheet's figures are taken from. */
  public abstract Operation typical(SplittableRandom random);

  @Override
  public final Stimulus typicalRun(SplittableRandom random, long count) {
    return () -> typical(random);
  }

  @Override
  public String describeTypical() {
    return "uniform operand sets";
  }

  /** A beat of operands for a study, which repeats it. */
  public long[] studied(SplittableRandom random) {
    return uniform(random);
  }

  /** What many of those are, in a few words. */
  public String describeStudied() {
    return "uniform operand sets";
  }

  /** N, if a study is to take the mean of so many results for one; otherwise 1. */
  public int samplesPerTrial() {
    return 1;
  }

  /** The beats after which the block's state comes round. */
  public long period() {
    return 1;
  }

  public final Protocol protocol() {
    return protocol;
  }

  public final List<Field> operands() {
    return operands;
  }

  /** Those that each beat has after its operands. */
  public final List<Field> marks() {
    return marks;
  }

  public final boolean hasMarks() {
    return !marks.isEmpty();
  }

  /** Whether a mark cuts an operation short, and zeros stand for the rest of its operands. */
  public final boolean hasPackets() {
    return protocol.groups().filter(Groups::filled).isPresent();
  }

  public final List<Field> results() {
    return results;
  }

  /** The format that all results have. */
  public final PortFormat result() {
    return results.get(0).format();
  }

  /** The beats of operands in one operation. */
  public final int beats() {
    return beats;
  }

  /** Given the operands of all its beats. */
  public final Operation operation(long[] codes, boolean typical) {
    return operation(codes, 0, typical);
  }

  /** The same with marks: a bit for each, beat after beat, the first lowest. */
  public final Operation operation(long[] codes, long marked, boolean typical) {
    long[] values = codes;
    if (hasMarks()) {
      int width = operands.size();
      int stride = width + marks.size();
      int sent = hasPackets() ? Math.min(beats, Long.numberOfTrailingZeros(marked) + 1) : beats;
      values = new long[sent * stride];
      for (int beat = 0; beat < sent; beat++) {
        System.arraycopy(codes, beat * width, values, beat * stride, width);
        for (int mark = 0; mark < marks.size(); mark++) {
          values[beat * stride + width + mark] = marked >> (beat * marks.size() + mark) & 1;
        }
      }
    }
    return new Operation(beats * protocol.output().frame(), typical, values);
  }

  /** The operands of all of an operation's beats, with the zeros that fill it up. */
  public final long[] codes(Operation operation) {
    long[] values = operation.input(0);
    if (!hasMarks()) {
      return values;
    }
    int width = operands.size();
    int stride = width + marks.size();
    long[] codes = new long[beats * width];
    for (int beat = 0; beat < values.length / stride; beat++) {
      System.arraycopy(values, beat * stride, codes, beat * width, width);
    }
    return codes;
  }

  /** An operation's marks, as they were given. */
  public final long marks(Operation operation) {
    long[] values = operation.input(0);
    int count = marks.size();
    int stride = operands.size() + count;
    long marked = 0;
    for (int bit = 0; bit < values.length / stride * count; bit++) {
      marked |= values[bit / count * stride + operands.size() + bit % count] << bit;
    }
    return marked;
  }

  /** The operation with these operands in each of its beats. */
  public final Operation repeating(long[] beat) {
    return operation(codes(beats * beat.length, i -> beat[i % beat.length]), true);
  }

  /** A beat of uniform codes. */
  public final long[] uniform(SplittableRandom random) {
    return codes(operands().size(), i -> format(i).uniform(random));
  }

  /** What a file of operands may hold, in any of its columns. */
  public final Range accepted() {
    return operands.stream()
        .map(field -> field.format().accepted())
        .reduce(Range::or)
        .orElseThrow();
  }

  /** Holds each selected column of such a file to the numbers of its own operand. */
  public final void limit(NumberFile file) {
    IntStream.range(0, operands.size())
        .forEach(place -> file.limit(place, format(place).accepted()));
  }

  /** The codes that are nearest to the real operands of some beats. */
  public final long[] nearest(double[] values) {
    return codes(values.length, i -> format(i).encode(values[i]));
  }

  /** The numbers that some beats' codes stand for. */
  public final double[] numbers(long[] codes) {
    double[] values = new double[codes.length];
    Arrays.setAll(values, i -> format(i).decode(codes[i]));
    return values;
  }

  /** One beat's row of an operation's outputs. A frame counts as the number of its ones. */
  public final long[] row(long[] outputs, int beat) {
    PortStream output = protocol.output();
    if (output.hasFrames()) {
      return new long[] {Arrays.stream(output.values(results.get(0), outputs)).sum()};
    }
    int width = output.fields().size();
    return beats == 1 ? outputs : Arrays.copyOfRange(outputs, beat * width, (beat + 1) * width);
  }

  /** What a row's results are multiplied by. */
  public final double scale(long[] row) {
    return scalePlace < 0
        ? 1
        : protocol.output().fields().get(scalePlace).format().decode(row[scalePlace]);
  }

  /** What one of a row's results stands for. */
  public final double value(long[] row, int place) {
    return result().decode(row[place]) * scale(row);
  }

  /** As {@link #exact}, held to the results' range. */
  public final double[] held(double[] operands) {
    double[] values = exact(operands).clone();
    // A scale takes the range to wherever the values are.
    Arrays.setAll(values, i -> scalePlace < 0 ? result().held(values[i]) : values[i]);
    return values;
  }

  /** The same for a beat's codes. */
  public final double[] exactValues(long[] codes) {
    return held(numbers(codes));
  }

  /** The same, counted in the results' steps. */
  public final double[] exactSteps(long[] codes) {
    return Arrays.stream(exactValues(codes)).map(value -> result().inSteps(value, value)).toArray();
  }

  @Override
  public final double space() {
    return Math.pow(
        operands().stream()
            .mapToDouble(operand -> operand.format().codes())
            .reduce(1, (a, b) -> a * b),
        beats);
  }

  /** Of the operand at this place in an operation. */
  final PortFormat format(int place) {
    return operands().get(place % operands().size()).format();
  }

  /** The operands of the operation with this number, 0 up to {@link #space}. */
  final long[] numbered(long index) {
    long[] codes = new long[beats * operands().size()];
    long rest = index;
    for (int i = codes.length - 1; i >= 0; i--) {
      long count = (long) format(i).codes();
      codes[i] = format(i).smallestCode() + rest % count;
      rest /= count;
    }
    return codes;
  }

  /** So many operations whose operands lie at plain shares of their ranges. */
  protected final List<Operation> spreadExample(int count) {
    int size = operands().size();
    return IntStream.range(0, count)
        .mapToObj(
            index ->
                operation(
                    codes(
                        size,
                        i ->
                            format(i)
                                .encode(
                                    format(i).least()
                                        + Behaviour.plainShare(index * size + i)
                                            * (format(i).top() - format(i).least()))),
                    true))
        .toList();
  }

  /**
   * Every combination of operands if a run of so many has room, or else corners; then random ones.
   */
  protected final Stimulus operandStimulus(SplittableRandom random, long count) {
    return new OperandStimulus(this, random, count);
  }

  static long[] codes(int count, IntToLongFunction code) {
    long[] codes = new long[count];
    Arrays.setAll(codes, code);
    return codes;
  }
}
