package org.dithergen.catalog.contract;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.model.ConversionModel;
import org.dithergen.model.FixedKernel;
import org.dithergen.model.FloatKernel;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;
import org.dithergen.model.Sample;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Flag;
import org.dithergen.number.Operand;
import org.dithergen.number.ScaleFormat;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * A calculation whose results are exact values, each rounded once. An operation is a beat, or a
 * scale group.
 */
public abstract class RoundedCalculation extends Calculation {
  private final Conversion conversion;
  private final long stimulusPeriod;

  /** With the formats that the conversion has. */
  protected RoundedCalculation(Conversion conversion) {
    this(conversion, port(conversion.from()));
  }

  /** With more said of the samples' format. */
  protected RoundedCalculation(Conversion conversion, PortFormat sample) {
    super(protocol(conversion, sample));
    this.conversion = conversion;
    stimulusPeriod =
        conversion.plan().marked() && period() > 1 ? MarkedStimulus.period(conversion) : period();
  }

  private static PortFormat port(NumberFormat format) {
    return format.either(floating -> new FloatingPoint(floating, floating), FixedPoint::of);
  }

  private static PortFormat port(ScaleFormat format) {
    return switch (format) {
      case E8M0 -> new PowersOfTwo(format);
      case E4M3 -> port(FloatFormat.E4M3);
    };
  }

  private static Protocol protocol(Conversion conversion, PortFormat sample) {
    LaneNames lanes = new LaneNames(conversion.plan().lanes());
    List<Field> operands = new ArrayList<>();
    for (Arithmetic.Input input : conversion.arithmetic().inputs(lanes.count())) {
      Operand operand = input.operand();
      String name = Ports.name(input, lanes);
      operands.add(
          operand.scale().isPresent()
              ? new Field(name, Field.Role.SCALE, port(operand.scale().get()))
              : Field.number(name, conversion.computes() ? port(operand.format()) : sample));
    }
    if (conversion.hasMarks()) {
      operands.add(Field.last(Ports.MARK));
    }
    PortStream in = PortStream.handshake("in", operands);
    List<Field> fields =
        new ArrayList<>(Field.lanes("result", lanes.count(), port(conversion.to().format())));
    conversion
        .flags()
        .forEach(
            flag -> fields.addAll(lanes.each(lane -> Field.flag(lanes.of(flag.port(), lane)))));
    if (conversion.scaling().isEmpty()) {
      return Protocol.answering(in, PortStream.handshake("out", fields));
    }
    fields.add(new Field(Ports.SCALE, Field.Role.SCALE, port(conversion.scaling().get().format())));
    fields.add(Field.last("out_last"));
    return Protocol.inScaleGroups(
        in, conversion.beats(), conversion.packets(), PortStream.handshake("out", fields));
  }

  @Override
  public Reference reference(RandomSupply supply) {
    ConversionModel model = new ConversionModel(conversion, supply);
    return answering(operation -> model.convert(codes(operation), marksOnceFilled(operation)));
  }

  /** A packet's mark moves on to the last beat that fills it up. */
  private long marksOnceFilled(Operation operation) {
    long marks = marks(operation);
    return conversion.packets() && marks != 0 ? 1L << (beats() - 1) : marks;
  }

  @Override
  public Reference quickModel(RandomSupply supply) {
    return FloatKernel.of(conversion, supply)
        .map(FloatKernel::onCodes)
        .or(() -> FixedKernel.of(conversion, supply).map(FixedKernel::onCodes))
        .filter(unused -> !conversion.flagged() && !conversion.plan().marked())
        .map(kernel -> answering(operation -> kernel.apply(codes(operation))))
        .orElseGet(() -> reference(supply));
  }

  private Reference answering(Function<Operation, ConversionModel.Results> model) {
    ExactCheck check = new ExactCheck(conversion, this);
    return new Reference() {
      @Override
      public long[] answer(Operation operation) {
        return outputs(model.apply(operation), !conversion.packets() || marks(operation) != 0);
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        check.compare(codes(operation), outputs, results);
      }

      @Override
      public Optional<Moments> theory(Operation operation, int place) {
        long[] codes = codes(operation);
        return overFloor(codes[place % codes.length]);
      }
    };
  }

  /** The moments of what a sample's result has over its floor, if they are known. */
  protected Optional<Moments> overFloor(long sample) {
    return Optional.empty();
  }

  /** Lays results out as the protocol has them, given whether a scale group's end is marked. */
  private long[] outputs(ConversionModel.Results results, boolean last) {
    int lanes = conversion.plan().lanes();
    int width = protocol().output().fields().size();
    if (width == lanes) {
      return results.codes();
    }
    List<Flag> flags = conversion.flags();
    long[] outputs = new long[beats() * width];
    for (int i = 0; i < conversion.size(); i++) {
      int place = i / lanes * width + i % lanes;
      outputs[place] = results.codes()[i];
      for (int flag = 0; flag < flags.size(); flag++) {
        outputs[place + (flag + 1) * lanes] =
            results.flags().get(i).contains(flags.get(flag)) ? 1 : 0;
      }
    }
    if (conversion.scaling().isPresent()) {
      IntStream.rangeClosed(1, beats())
          .forEach(beat -> outputs[beat * width - 2] = results.scale());
      outputs[outputs.length - 1] = last ? 1 : 0;
    }
    return outputs;
  }

  @Override
  public final Optional<RoundingJob> roundingJob() {
    return Optional.of(new RoundingJob.OfSamples(conversion));
  }

  @Override
  public double[] exact(double[] operands) {
    if (!conversion.computes()) {
      return operands;
    }
    return Sample.ofNumbers(conversion.arithmetic(), operands).stream()
        .mapToDouble(sample -> sample.moved().toDouble())
        .toArray();
  }

  @Override
  public Errors errorsAt(long[] codes) {
    return new ExactCheck(conversion, this).errorsAt(codes);
  }

  @Override
  public double squaredError(long[] codes, int place, double value) {
    double floor = Math.floor(format(place).decode(codes[place]));
    return overFloor(codes[place])
        .map(moments -> moments.squaredDistance(value - floor))
        .orElse(Double.NaN);
  }

  @Override
  public final Stimulus stimulus(SplittableRandom random, long count) {
    Stimulus plain = unmarked(random, count);
    return hasMarks() ? new MarkedStimulus(this, conversion, plain, random) : plain;
  }

  /** The codes of a beat whose lanes share no operand, given what makes one lane's. */
  protected final long[] beat(Supplier<long[]> lane) {
    int lanes = conversion.plan().lanes();
    List<long[]> each = Stream.generate(lane).limit(lanes).toList();
    return codes(operands().size(), place -> each.get(place % lanes)[place / lanes]);
  }

  /** The samples of a stimulus. */
  protected abstract Stimulus unmarked(SplittableRandom random, long count);

  /** The samples of the example. */
  protected abstract List<Operation> unmarkedExample();

  @Override
  public final List<Operation> example() {
    List<Operation> plain = unmarkedExample();
    // Passes of two beats, or a scale group that is one pass or packet.
    return IntStream.range(0, plain.size())
        .mapToObj(
            index ->
                operation(
                    codes(plain.get(index)),
                    beats() > 1 || plain.size() == 1 ? 1L << (beats() - 1) : index % 2,
                    true))
        .toList();
  }

  @Override
  public int samplesPerTrial() {
    return conversion.decision().length();
  }

  @Override
  public final long period() {
    return conversion.period();
  }

  @Override
  public DrawGroups drawGroups() {
    return conversion.decision().position() == Decision.Position.NONE
        ? DrawGroups.NONE
        : new DrawGroups(
            (samplesPerTrial() + beats() - 1) / beats(),
            (int) ((stimulusPeriod + samplesPerTrial() - 1) / samplesPerTrial()),
            true);
  }

  @Override
  public boolean drawsAfresh(Operation operation, long index) {
    return index * beats() % stimulusPeriod == 0;
  }

  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return (double) beats()
        / (rate == Generator.Rate.PULSE
            ? 1
            : conversion.plan().marked() ? samplesPerTrial() : period());
  }
}
