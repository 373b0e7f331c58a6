package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.RoundingFamily;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.Strides;
import org.dithergen.text.Spelling;

/** The parameters and defaults that the floating-point blocks share. */
public final class FloatFamily {
  public static final Parameter<FloatFormat> FROM =
      format(
          "from",
          "F",
          "",
          "The samples' floating-point format (default fp32): "
              + StringUtils.join(FloatFormat.NAMED, ", ")
              + ", or ieee-eXmY.");
  public static final Parameter<FloatFormat> TO =
      format("to", "G", "to_", "The results' floating-point format (default bf16; for mx e4m3).");
  public static final Parameter<Boolean> SATURATE =
      Parameter.flag("saturate", "Overflow and infinity give the largest number.");

  private static final Pattern IEEE = Pattern.compile("ieee-e(\\d{1,4})m(\\d{1,4})");

  /** What NumPy, ml_dtypes and PyTorch call the formats, less any prefix such as float8_. */
  private static final Map<String, FloatFormat> OTHER_NAMES =
      Map.of(
          "float32",
          FloatFormat.FP32,
          "bfloat16",
          FloatFormat.BF16,
          "float16",
          FloatFormat.FP16,
          "e4m3fn",
          FloatFormat.E4M3,
          "e3m2fn",
          FloatFormat.E3M2,
          "e2m3fn",
          FloatFormat.E2M3,
          "e2m1fn",
          FloatFormat.E2M1,
          "e2m1fn-x2",
          FloatFormat.E2M1);

  private static final int PROVED_LENGTH = 4;

  private FloatFamily() {}

  private static Parameter<FloatFormat> format(
      String name, String label, String prefix, String help) {
    return new Parameter<>(
        name,
        Parameter.Kind.VALUE,
        label,
        help,
        FloatFamily::parse,
        FloatFormat::toString,
        format -> prefix + format);
  }

  private static FloatFormat parse(String text) {
    String name = text.toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("^torch\\.", "");
    Matcher ieee = IEEE.matcher(name);
    if (ieee.matches()) {
      return FloatFormat.ieee(Integer.parseInt(ieee.group(1)), Integer.parseInt(ieee.group(2)));
    }
    // In ml_dtypes, float8_e4m3 has infinities and is not OCP's format.
    String bare = name.equals("float8-e4m3") ? name : name.replaceFirst("^float[468]-", "");
    return FloatFormat.NAMED.stream()
        .filter(format -> format.toString().equals(bare))
        .findFirst()
        .or(() -> Optional.ofNullable(OTHER_NAMES.get(bare)))
        .orElseThrow(
            () ->
                new SpecException(
                    "unknown format %s; choose from %s, or ieee-eXmY with X exponent and Y mantissa bits"
                        .formatted(
                            Spelling.quoted(text), StringUtils.join(FloatFormat.NAMED, ", "))));
  }

  /** The shared parameters, with one of the block's own. */
  static List<Parameter<?>> parameters(Parameter<?> own) {
    return Parameters.withRandomBits(
        FROM,
        TO,
        own,
        Parameters.ROUNDING,
        Parameters.LENGTH,
        Parameters.ORDER,
        Parameters.STRIDE,
        Parameters.RANDOM_BITS,
        Parameters.STOCHASTIC_MODE,
        Parameters.CHANNELS,
        Parameters.LANES);
  }

  /** Reads them. */
  static ConverterSpec spec(Choices choices, FloatFormat usualTarget, int usualLength) {
    FloatFormat from = choices.get(FROM, FloatFormat.FP32);
    FloatFormat to = choices.get(TO, usualTarget);
    Rounding scheme = choices.get(Parameters.ROUNDING, Rounding.SYSTEMATIC);
    ConverterSpec spec = ConverterSpec.ofElements(from, to, scheme);
    Decision usual = spec.plan().decision();
    RoundingFamily.refuseIdleOptions(choices, scheme);
    int length = Limits.length(choices.get(Parameters.LENGTH, usualLength));
    spec =
        ordered(choices, scheme, spec.withLength(length), length)
            .withRandomBits(
                choices.getAdded(Parameters.RANDOM_BITS, usual.randomBits()),
                choices.getAdded(Parameters.STOCHASTIC_MODE, usual.mode()))
            .withChannels(choices.getAdded(Parameters.CHANNELS, 1))
            .withLanes(choices.getAdded(Parameters.LANES, 1));
    RandomBits random = choices.randomBits();
    return spec.withSeed(random.seed())
        .withEntropy(random.entropy())
        .withLfsrBits(random.lfsrBits());
  }

  /** A stride that is given chooses its order. */
  private static ConverterSpec ordered(
      Choices choices, Rounding scheme, ConverterSpec spec, int length) {
    Order order =
        scheme.hasIndices()
            ? choices.get(
                Parameters.ORDER,
                choices.peek(Parameters.STRIDE).isPresent() ? Order.STRIDE : Order.SHUFFLED)
            : choices.getAdded(Parameters.ORDER, Order.STRIDE);
    int stride = RoundingFamily.stride(choices, order, length);
    if (order == Order.STRIDE) {
      return spec.withStride(stride);
    }
    if (scheme.hasIndices()
        && Integer.bitCount(length) != 1
        && choices.peek(Parameters.ORDER).isEmpty()) {
      throw new SpecException(
          "the default order is shuffled, and needs N to be a power of two, not %s; choose -N %s, or --order stride"
              .formatted(length, Integer.highestOneBit(length)));
    }
    // Lists the stride among the defaults, where it would apply.
    choices.getAdded(Parameters.STRIDE, Strides.of(length).left());
    return spec.withOrder(order);
  }

  /** The formats stay as they are: only the blocks get short. */
  static Settings proofSizes(Settings given) {
    return given.orElse(Parameters.LENGTH, PROVED_LENGTH);
  }

  static ErrorSweep errorSweep(Settings defaults) {
    return new ErrorSweep(
        List.of(
            Rounding.NEAREST_EVEN, Rounding.TOWARD_ZERO, Rounding.STOCHASTIC, Rounding.SYSTEMATIC),
        defaults,
        true,
        RoundingFamily.errorSweep().suited());
  }

  /** What both blocks promise. */
  static Contract.Builder contract(BlockBuilder hardware, Conversion behaviour) {
    Decision decision = behaviour.plan().decision();
    return Contract.of(hardware, behaviour.protocol(), behaviour)
        .bounds(RoundingFamily.bounds(decision.scheme(), decision))
        .biasObstacle(RoundingFamily.biasObstacle(behaviour.plan()))
        .notes(FloatNotes.of(behaviour));
  }
}
