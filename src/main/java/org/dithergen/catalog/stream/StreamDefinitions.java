package org.dithergen.catalog.stream;

import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Format;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/** The parameters, defaults and formats that the blocks on frames share. */
public final class StreamDefinitions {
  /** The bits of an operand, unless the user says otherwise. */
  public static final int USUAL_WIDTH = 12;

  private static final int USUAL_LENGTH = 256;

  private StreamDefinitions() {}

  /** Those of a {@link StreamSpec}, with the block's own among them. */
  public static List<Parameter<?>> parameters(Parameter<?>... own) {
    return Parameters.withRandomBits(
        Stream.concat(
                Stream.of(Parameters.SCHEME, Parameters.WIDTH, Parameters.LENGTH), Stream.of(own))
            .toArray(Parameter<?>[]::new));
  }

  public static StreamSpec spec(Choices choices) {
    return spec(choices, scheme(choices), choices.get(Parameters.WIDTH, USUAL_WIDTH));
  }

  public static StreamSpec spec(Choices choices, Scheme scheme, int width) {
    int length = length(choices);
    RandomBits bits = choices.randomBits();
    return new StreamSpec(scheme, width, length, bits.seed(), bits.entropy(), bits.lfsrBits());
  }

  static Scheme scheme(Choices choices) {
    return choices.get(Parameters.SCHEME, Scheme.DITHER);
  }

  public static int length(Choices choices) {
    return Limits.length(choices.get(Parameters.LENGTH, USUAL_LENGTH));
  }

  /** Reads --pulses and --length-port. */
  public static Slots slots(Choices choices, StreamSpec spec) {
    return new Slots(
        spec.length(),
        choices.getAdded(Parameters.PULSES, 1),
        choices.getAdded(Parameters.LENGTH_PORT, false));
  }

  /** The operand that chooses N, if there is one. */
  public static List<Field> lengthPort(Slots slots) {
    return slots.lengthPort()
        ? List.of(
            Field.number(Slots.PORT, FixedPoint.range(slots.leastLog2(), slots.mostLog2(), 1)))
        : List.of();
  }

  static Format format(Choices choices) {
    return choices.get(Parameters.FORMAT, Format.UNARY);
  }

  static Polarity polarity(Choices choices) {
    return choices.get(Parameters.BIPOLAR, false) ? Polarity.BIPOLAR : Polarity.UNIPOLAR;
  }

  /** The same for a block that was first released without --bipolar. */
  public static Polarity addedPolarity(Choices choices) {
    return choices.getAdded(Parameters.BIPOLAR, false) ? Polarity.BIPOLAR : Polarity.UNIPOLAR;
  }

  /** For a block with operands and frames. */
  public static Settings proofSizes(Settings given) {
    return shortFrames(given.orElse(Parameters.WIDTH, 3));
  }

  /** So many, or the least N that the given --pulses and --length-port allow. */
  public static int fewestSlots(Settings given, int usual) {
    boolean port = given.get(Parameters.LENGTH_PORT).orElse(false);
    return Math.max(usual, given.get(Parameters.PULSES).orElse(1) * (port ? 2 : 1));
  }

  /** For a block with frames alone. */
  public static Settings shortFrames(Settings given) {
    return given.orElse(Parameters.LENGTH, fewestSlots(given, 4));
  }

  /** Operands are wide there, so that they are finer than a pulse at every N. */
  public static ErrorSweep errorSweep(boolean inValues) {
    return new ErrorSweep(
            List.of(Scheme.STOCHASTIC, Scheme.DETERMINISTIC, Scheme.DITHER, Scheme.SYSTEMATIC),
            Settings.NONE.with(Parameters.WIDTH, 16),
            inValues)
        .withPulsesOn("(.*\\.)?pulse");
  }

  public static PortFormat operand(StreamSpec spec, Polarity polarity) {
    boolean signed = polarity == Polarity.BIPOLAR;
    return FixedPoint.word(spec.width(), signed, spec.width() - (signed ? 1 : 0))
        .dividedInto(spec.length());
  }

  /** The stream "out" of a core, with the count of a frame's ones. */
  static PortStream count(int length, Polarity polarity) {
    return PortStream.handshake("out", Field.number("result", FixedPoint.count(length, polarity)));
  }

  /** The stream "pulse", which carries frames. */
  static PortStream pulses(int length) {
    return PortStream.frames("pulse", length, Polarity.UNIPOLAR, "pulse");
  }

  /** The calculation of a block that sends its one operand as a frame. */
  static Estimation framing(
      Field operand, int length, Function<RandomSupply, LongFunction<boolean[]>> model) {
    return Estimation.of(
        List.of(operand),
        pulses(length),
        model.andThen(golden -> in -> FrameBehaviour.beats(golden.apply(in[0]))),
        double[]::clone);
  }
}
