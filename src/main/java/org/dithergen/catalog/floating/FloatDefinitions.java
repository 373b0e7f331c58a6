package org.dithergen.catalog.floating;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.ConverterCalculation;
import org.dithergen.catalog.contract.ElementCalculation;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.RescaleCalculation;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.contract.SumCalculation;
import org.dithergen.catalog.rounding.PipelineInvariants;
import org.dithergen.catalog.rounding.RoundingDefinitions;
import org.dithergen.number.Destination;
import org.dithergen.number.Encoding;
import org.dithergen.number.ScaledFormat;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.Strides;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StochasticMode;
import org.dithergen.support.Words;

/** The parameters and defaults that the floating-point blocks share. */
public final class FloatDefinitions {
  public static final Parameter<NumberFormat> FROM =
      format(
          "from",
          "F",
          "",
          "The operands' format: "
              + StringUtils.join(FloatFormat.NAMED, ", ")
              + ", ieee-eXmY, intK or uintK.");

  /** The same parameter, for a block that also takes the scaled formats. */
  public static final Parameter<Encoding> ANY_FROM =
      new Parameter<>(
          FROM.name(),
          FROM.kind(),
          FROM.label(),
          FROM.help()
              + " Or "
              + StringUtils.join(ScaledFormat.values(), ", ")
              + ", with inputs for the scales.",
          FormatNames::encoding,
          Encoding::toString,
          Encoding::toString);

  public static final Parameter<NumberFormat> TO =
      format("to", "G", "to_", "The results' format: any of those that are not scaled.");
  public static final Parameter<Boolean> SATURATE =
      Parameter.flag("saturate", "Overflow and infinity give the largest number.");

  static final String FLOATS = StringUtils.join(FloatFormat.NAMED, ", ") + " or ieee-eXmY.";

  private static final int PROVED_LENGTH = 4;

  private FloatDefinitions() {}

  static Parameter<NumberFormat> format(String name, String label, String prefix, String help) {
    return new Parameter<>(
        name,
        Parameter.Kind.VALUE,
        label,
        help,
        FormatNames::parse,
        NumberFormat::toString,
        format -> prefix + format);
  }

  /** A block's formats and its other own parameters, and then the shared ones. */
  static List<Parameter<?>> parameters(Parameter<?>... own) {
    List<Parameter<?>> all = new ArrayList<>(List.of(own));
    all.addAll(
        Parameters.withRandomBits(
            Parameters.ROUNDING,
            Parameters.LENGTH,
            Parameters.ORDER,
            Parameters.STRIDE,
            Parameters.RANDOM_BITS,
            Parameters.STOCHASTIC_MODE,
            Parameters.CHANNELS,
            Parameters.MAX_CHANNELS,
            Parameters.LANES,
            Parameters.STAGES,
            Parameters.FLAGS));
    return List.copyOf(all);
  }

  /** Reads those that follow the formats. */
  static ConverterSpec spec(
      Choices choices, NumberFormat from, NumberFormat to, int usualLength, Order usualOrder) {
    return spec(
        choices, from, to, usualLength, usualOrder, ConverterSpec.usualRandomBits(from, to), true);
  }

  /** The same with another default for the random bits, for a block that may have no lanes. */
  static ConverterSpec spec(
      Choices choices,
      NumberFormat from,
      NumberFormat to,
      int usualLength,
      Order usualOrder,
      int usualRandomBits,
      boolean hasLanes) {
    Rounding scheme = choices.get(Parameters.ROUNDING, Rounding.SYSTEMATIC);
    ConverterSpec spec = ConverterSpec.of(from, to, scheme);

    RoundingDefinitions.refuseIdleOptions(choices, scheme);
    int length = Limits.length(choices.get(Parameters.LENGTH, usualLength));
    spec =
        ordered(choices, scheme, spec.withLength(length), length, usualOrder)
            .withRandomBits(
                choices.getAdded(Parameters.RANDOM_BITS, usualRandomBits),
                choices.getAdded(Parameters.STOCHASTIC_MODE, StochasticMode.C))
            .withChannels(RoundingDefinitions.channels(choices, scheme))
            .withLanes(hasLanes ? choices.getAdded(Parameters.LANES, 1) : 1);
    RandomBits random = choices.randomBits();
    OptionalInt stages = RoundingDefinitions.stages(choices);
    return (stages.isPresent() ? spec.withStages(stages.getAsInt()) : spec)
        .withFlags(choices.getAdded(Parameters.FLAGS, false))
        .withSeed(random.seed())
        .withEntropy(random.entropy())
        .withLfsrBits(random.lfsrBits());
  }

  /** A stride that is given chooses its order. */
  private static ConverterSpec ordered(
      Choices choices, Rounding scheme, ConverterSpec spec, int length, Order usual) {
    Order order =
        scheme.hasIndices()
            ? choices.get(
                Parameters.ORDER,
                choices.peek(Parameters.STRIDE).isPresent() ? Order.STRIDE : usual)
            : choices.getAdded(Parameters.ORDER, Order.STRIDE);
    int stride = RoundingDefinitions.stride(choices, order, length);
    if (order == Order.STRIDE) {
      return spec.withStride(stride);
    }
    if (scheme.hasIndices()
        && Integer.bitCount(length) != 1
        && choices.peek(Parameters.ORDER).isEmpty()) {
      throw new SpecException(
          "the default order is %s, and needs N to be a power of two, not %s; choose -N %s, or --order stride"
              .formatted(Words.of(usual), length, Integer.highestOneBit(length)));
    }
    // Lists the stride among the defaults, where it would apply.
    choices.getAdded(Parameters.STRIDE, Strides.of(length).left());
    return spec.withOrder(order);
  }

  /** The formats stay as they are: only the draw groups get short. */
  static Settings proofSizes(Settings given) {
    return given.orElse(Parameters.LENGTH, PROVED_LENGTH);
  }

  static ErrorSweep errorSweep(Settings defaults) {
    return new ErrorSweep(
        List.of(
            Rounding.NEAREST_EVEN, Rounding.TOWARD_ZERO, Rounding.STOCHASTIC, Rounding.SYSTEMATIC),
        defaults,
        true,
        RoundingDefinitions.errorSweep().suited());
  }

  /** The contract of a block that has no scale groups. */
  static Contract oneByOne(Choices choices, BlockBuilder hardware, Conversion conversion) {
    RoundingDefinitions.recordIdle(choices, conversion.decision());
    NumberFormat to = conversion.to().format();
    if (new Destination(to, false).saturates()) {
      choices.idle(to + " always saturates", SATURATE);
    }
    return contract(hardware, conversion)
        .invariants(
            Optional.of(
                ghost ->
                    PipelineInvariants.state(ghost, hardware.build(), conversion.arithmetic())))
        .claim(Optional.of(SampleClaim.of(conversion)))
        .build();
  }

  /** What all these blocks promise. */
  static Contract.Builder contract(BlockBuilder hardware, Conversion conversion) {
    Decision decision = conversion.decision();
    Bounds bounds = RoundingDefinitions.bounds(decision.scheme(), decision);
    return Contract.of(
            hardware,
            switch (conversion.arithmetic().kind()) {
              case NONE -> new ConverterCalculation(conversion);
              case SCALING -> new ElementCalculation(conversion);
              case SUM, MULTIPLY_ADD, DOT -> new SumCalculation(conversion);
              case RESCALING -> new RescaleCalculation(conversion);
            })
        .bounds(decision.fractionBits() == 0 ? bounds.times(0) : bounds)
        .biasObstacle(RoundingDefinitions.biasObstacle(conversion.plan()))
        .notes(FloatNotes.of(conversion));
  }

  /** What these blocks say of the parameters that they share with others, and then of these. */
  static Map<Parameter<?>, String> help(Map<Parameter<?>, String> own) {
    Map<Parameter<?>, String> all =
        new HashMap<>(
            Map.of(
                Parameters.LENGTH, Parameters.OF_A_DRAW_GROUP,
                Parameters.RANDOM_BITS,
                    "Bits of a fraction that meet random ones, 1..32. Fewer cost less, and add a bias. Default: by the formats, and at least 8.",
                Parameters.FLAGS,
                    "Outputs that report on each result: overflow, underflow, inexact and invalid."));
    all.putAll(own);
    return all;
  }
}
