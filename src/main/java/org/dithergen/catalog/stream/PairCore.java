package org.dithergen.catalog.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.hdl.Signal;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * What the multiplier and the averager share: the operands x and y, and perhaps a choice of N.
 *
 * @param bounds those of a design with one N
 */
record PairCore(
    StreamSpec spec, Polarity polarity, Slots slots, Function<StreamSpec, Bounds> bounds) {
  /** A model's next count, in pulses of the longest frame. */
  interface Counts {
    long of(long x, long y, long log2Length);
  }

  static List<Parameter<?>> parameters() {
    return StreamDefinitions.parameters(
        Parameters.BIPOLAR, Parameters.PULSES, Parameters.LENGTH_PORT);
  }

  /** Given the bounds of a design with one N. */
  static PairCore of(Choices choices, BiFunction<StreamSpec, Polarity, Bounds> bounds) {
    StreamSpec spec = StreamDefinitions.spec(choices);
    Polarity polarity = StreamDefinitions.polarity(choices);
    return new PairCore(
        spec, polarity, StreamDefinitions.slots(choices, spec), own -> bounds.apply(own, polarity));
  }

  /**
   * Starts the contract.
   *
   * @param frames how many follow each other in an operation
   * @param theory of a design with one N, given its spec
   */
  Contract.Builder contract(
      BlockBuilder hardware,
      int frames,
      Function<RandomSupply, Counts> model,
      DoubleBinaryOperator exact,
      Function<StreamSpec, Function<long[], Moments>> theory) {
    PortFormat format = StreamDefinitions.operand(spec, polarity);
    List<Field> operands =
        new ArrayList<>(List.of(Field.number("x", format), Field.number("y", format)));
    operands.addAll(StreamDefinitions.lengthPort(slots));
    Map<Integer, Function<long[], Moments>> theories =
        lengths()
            .boxed()
            .collect(
                Collectors.toMap(
                    length -> length, length -> theory.apply(spec.withLength(length))));
    Estimation behaviour =
        Estimation.of(
                operands,
                StreamDefinitions.count(spec.length(), polarity),
                model.andThen(
                    golden -> in -> new long[] {golden.of(in[0], in[1], in[in.length - 1])}),
                in -> new double[] {exact.applyAsDouble(in[0], in[1])})
            .withTheory(
                in ->
                    Objects.requireNonNull(theories.get(length(in)))
                        .apply(in)
                        .times(gain(length(in))))
            .withSpared(in -> frames * (spec.length() - length(in)) / slots.perCycle());
    Bounds longest = bounds.apply(spec);
    if (slots.lengthPort() && longest.worst().isPresent()) {
      behaviour =
          behaviour.withBound(Optional.of(in -> longest.worst().getAsDouble() * gain(length(in))));
    }
    double bias =
        lengths()
            .mapToDouble(length -> bounds.apply(spec.withLength(length)).bias() * gain(length))
            .max()
            .orElseThrow();
    return Contract.of(hardware, behaviour)
        .bounds(new Bounds(longest.unit(), bias, longest.times(gain(slots.shortest())).worst()))
        .notes(
            slots.lengthPort()
                ? "An operation with a shorter frame takes fewer cycles than the table under Timing says. The bounds under Error are for the shortest, of %s; they halve as N doubles.\n"
                    .formatted(Wording.count(slots.shortest(), "slot"))
                : "");
  }

  /** Given the exact count over N, with so many bits behind the point. */
  Optional<Claim> claim(String what, int point, Function<List<Signal>, Signal> share) {
    return StreamClaims.near(spec, slots, bounds.apply(spec), what, point, share);
  }

  private IntStream lengths() {
    return IntStream.iterate(
        slots.shortest(), length -> length <= spec.length(), length -> 2 * length);
  }

  private int length(long[] codes) {
    return slots.lengthAt(codes[codes.length - 1]);
  }

  /** What a pulse of such a frame counts for. */
  private double gain(int length) {
    return (double) spec.length() / length;
  }
}
