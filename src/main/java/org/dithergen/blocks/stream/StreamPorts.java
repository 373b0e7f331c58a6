package org.dithergen.blocks.stream;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Bits;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/** Declares the data ports of the blocks that work on frames, each with its meaning and format. */
public final class StreamPorts {
  private StreamPorts() {}

  /** Declares an operand, and returns the code whose share of 2^W is its share of its range. */
  public static Signal operand(
      ModuleBuilder m, Receiver in, String name, String meaning, int width, Polarity polarity) {
    if (polarity == Polarity.UNIPOLAR) {
      m.comment("%s Unsigned: %s / 2^%s, in [0, 1).".formatted(meaning, name, width));
      return in.data(name, width);
    }
    m.comment("%s Two's complement: %s / 2^%s, in [-1, 1).".formatted(meaning, name, width - 1));
    Signal x = in.data(name, Shape.signed(width));
    m.comment("Offset binary: -1 becomes 0.");
    return m.wire(name + "_code", Bits.topInverted(x));
  }

  /** Declares the operands NAME0, NAME1, ...; the meaning has a %s for their number. */
  public static List<Signal> operands(
      ModuleBuilder m,
      Receiver in,
      String name,
      String meaning,
      int count,
      int width,
      Polarity polarity) {
    return IntStream.range(0, count)
        .mapToObj(i -> operand(m, in, name + i, meaning.formatted(i), width, polarity))
        .toList();
  }

  /** The format of the port result, where it counts the ones of a frame. */
  public static String count(int length, Polarity polarity) {
    return (polarity == Polarity.UNIPOLAR
            ? "Unsigned, 0..%1$s: result / %1$s."
            : "Unsigned, 0..%1$s: 2 * result / %1$s - 1.")
        .formatted(length);
  }

  /** Declares an incoming frame's pulse. */
  public static Signal pulse(ModuleBuilder m, Receiver in, String name, String frame) {
    m.comment("One pulse of " + frame + ".");
    return in.data(name, 1);
  }

  /** Declares the mark on an incoming frame's end, and returns it where it is valid. */
  public static Signal last(ModuleBuilder m, Receiver in, String name) {
    m.comment("High with the frame's last pulse.");
    return in.valid().and(in.data(name, 1));
  }

  /** The scheme and the sizes, as a sentence for a file's head. */
  public static String sizes(StreamSpec spec) {
    return "Scheme: %s, with W = %s bits an operand and N = %s pulses a frame."
        .formatted(spec.scheme().name().toLowerCase(Locale.ROOT), spec.width(), spec.length());
  }

  /** The same with how the slots lie in time. */
  public static String sizes(StreamSpec spec, Slots slots) {
    return sizes(spec)
        + (slots.perCycle() == 1 ? "" : " A cycle has " + slots.perCycle() + " slots.")
        + (slots.lengthPort()
            ? " An operation may choose a shorter frame, whose pulses then count for more."
            : "");
  }
}
