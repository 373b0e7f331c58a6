package org.dithergen.catalog.contract;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Format;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StochasticMode;
import org.dithergen.text.Spelling;

/**
 * The parameters that several blocks have. One that a single block has is in that block's
 * definition.
 */
public final class Parameters {
  public static final Parameter<Scheme> SCHEME =
      Parameter.choice(
          "scheme",
          Scheme.class,
          true,
          "how a number becomes pulses. Only a stochastic or sobol count can be read early; see --length-port.");
  public static final Parameter<Rounding> ROUNDING =
      Parameter.choice(
          "scheme",
          Rounding.class,
          true,
          "how samples are rounded. stochastic, systematic and feedback have no bias, and dither very little. The last three cancel errors in sums.");
  public static final Parameter<Integer> WIDTH =
      Parameter.whole("width", "W", "w", "Bits of an operand, 1..32.");
  public static final Parameter<Integer> LENGTH =
      Parameter.whole("length", "N", "n", "Pulses of a frame, 1..1048576.");
  public static final Parameter<Long> SEED =
      new Parameter<>(
          "seed",
          Parameter.Kind.VALUE,
          "S",
          "Seeds the internal generators: any 64-bit number, or auto for a hash of the block, its name and its parameters.",
          Parameters::seed,
          String::valueOf,
          seed -> "");
  public static final Parameter<Integer> LFSR_BITS =
      Parameter.whole(
          "lfsr-bits",
          "B",
          "",
          "The least degree of each generator, 1..127. Longer ones repeat later, and fewer seeds share a sequence.");
  public static final Parameter<Entropy> ENTROPY =
      Parameter.choice(
          "entropy",
          Entropy.class,
          false,
          "internal generators, or an input port for your own random bits.");
  public static final Parameter<Boolean> RESEED =
      Parameter.flag(
          "reseed",
          "A stream seed_valid, seed_ready, seed[63:0], which gives the generators a new seed between two operations.");
  public static final Parameter<Format> FORMAT =
      Parameter.choice("format", Format.class, true, "the ones come first, or evenly spaced.");
  public static final Parameter<Boolean> BIPOLAR =
      Parameter.flag("bipolar", "Two's-complement operands in [-1, 1).");
  public static final Parameter<Integer> BITS =
      Parameter.whole("bits", "K", "k", "Bits that rounding keeps, 1..W. Default: W/2.");
  public static final Parameter<Boolean> SIGNED =
      Parameter.flag("signed", "Samples and results are two's complement.");
  public static final Parameter<Integer> STRIDE =
      Parameter.whole(
          "stride", "A", "", "The step between indices, coprime to N. Default: a well-spread one.");
  public static final Parameter<Order> ORDER =
      Parameter.choice(
          "order",
          Order.class,
          true,
          "the indices of dither and systematic go by a fixed stride, which one tone can defeat; by a fresh permutation; or by one that also spreads short runs evenly, which suits most signals.");
  public static final Parameter<Integer> RANDOM_BITS =
      Parameter.whole(
          "random-bits",
          "R",
          "r",
          "Bits of a fraction that meet random ones, 1..32. Fewer cost less, and add a bias. Default: all, up to 32.");
  public static final Parameter<StochasticMode> STOCHASTIC_MODE =
      Parameter.choice(
          "stochastic-mode",
          StochasticMode.class,
          true,
          "a fraction is cut to R bits by dropping the rest, to nearest, or to nearest-even.");
  public static final Parameter<Integer> LANES =
      Parameter.whole("lanes", "L", "l", "Samples of a beat, 1..256.");
  public static final Parameter<Channels> CHANNELS =
      new Parameter<>(
          "channels",
          Parameter.Kind.VALUE,
          "C",
          "Interleaved signals, each with its own draws, 1..16777216; or port, where in_last marks the last channel of each pass.",
          Channels::parse,
          Channels::toString,
          channels -> "c" + channels);
  public static final Parameter<Integer> MAX_CHANNELS =
      Parameter.whole(
          "max-channels",
          "C",
          "max",
          "For feedback with --channels port: the words of its RAM, and so the longest pass, 2..16777216.");
  public static final Parameter<Integer> STAGES =
      Parameter.whole(
          "stages",
          "S",
          "s",
          "The latency in cycles, 1..32, with the same results. Default: by scheme and formats.");
  public static final Parameter<Boolean> FLAGS =
      Parameter.flag("flags", "An output that tells where a result has saturated.");
  public static final Parameter<Integer> ROWS =
      Parameter.whole("rows", "M", "r", "Rows of the array, 1..64.");
  public static final Parameter<Integer> COLS =
      Parameter.whole("cols", "K", "c", "Columns of the array, 1..64.");
  public static final Parameter<Integer> DEPTH =
      Parameter.whole("depth", "D", "", "The most vectors in one sum, 1..1048576.");
  public static final Parameter<Integer> PULSES =
      Parameter.whole(
          "pulses",
          "P",
          "p",
          "Slots of a cycle, a power of two up to 32: the same results in fewer cycles.");

  public static final Parameter<Boolean> LENGTH_PORT =
      Parameter.flag(
          "length-port", "An operand log2_length, which chooses each operation's N, up to -N.");

  public static final Parameter<Boolean> PIPELINED =
      Parameter.flag(
          "pipelined",
          "A register after each operator: the same results, a few more cycles, and a faster clock for a deep expression.");
  public static final Parameter<String> NAME =
      Parameter.text(
          "name",
          "NAME",
          "The top module, and the prefix of every other. Default: from the parameters.");
  static final Parameter<Timing> RESET =
      Parameter.choice("reset", Timing.class, false, "when the reset acts.");
  static final Parameter<Level> RESET_ACTIVE =
      Parameter.choice(
          "reset-active",
          Level.class,
          false,
          "port rst, or port rst_n. Default: high; with --interface axis, low.");

  public static final Parameter<Interface> INTERFACE =
      Parameter.choice(
          "interface",
          Interface.class,
          true,
          "the block's own ports, or AXI4-Stream, for a block whose streams all have a ready.");
  public static final Parameter<Integer> USER_BITS =
      Parameter.whole(
          "user-bits", "U", "u", "With --interface axis: bits of tuser, 0..256. Default: 0.");

  /** What every block has, after all others. */
  public static final List<Parameter<?>> COMMON =
      List.of(NAME, RESET, RESET_ACTIVE, INTERFACE, USER_BITS);

  /** The help on -N in a block that rounds. */
  public static final String OF_A_DRAW_GROUP =
      "Samples that share their draws under dither and systematic, 1..1048576.";

  /** The same on --scheme in a block on pulses that has no sobol. */
  public static final String WITHOUT_SOBOL =
      "stochastic, deterministic, dither, systematic: how a number becomes pulses.";

  /** The kinds of ports that a design's top can have. */
  public enum Interface {
    NATIVE,
    AXIS
  }

  /** When a reset acts. */
  enum Timing {
    SYNC,
    ASYNC
  }

  /** Which level resets. */
  enum Level {
    HIGH,
    LOW
  }

  private Parameters() {}

  /** A block's own parameters, and then those that say where its random bits come from. */
  public static List<Parameter<?>> withRandomBits(Parameter<?>... own) {
    return Stream.concat(Stream.of(own), Stream.<Parameter<?>>of(SEED, LFSR_BITS, ENTROPY, RESEED))
        .toList();
  }

  private static long seed(String text) {
    BigInteger value = Parameter.integer("seed", text);
    if (value.bitLength() > (value.signum() < 0 ? Long.SIZE - 1 : Long.SIZE)) {
      throw new SpecException("seed must fit 64 bits, and " + Spelling.quoted(text) + " does not");
    }
    return value.longValue();
  }
}
