package org.dithergen.model;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.Internal;
import org.dithergen.random.Generator;
import org.dithergen.signal.Shaping;
import org.dithergen.signal.Taps;

/** The results that a shaper gives after a reset. */
@Internal
public final class ShaperModel {
  private final Shaping shaping;
  private final RandomSupply.Bits random;

  /** A step, in units of the last working bit. */
  private final long one;

  private final List<Channel> channels = new ArrayList<>();
  private int next;

  /** A result, and whether it had to be held to the range. */
  public record Result(long code, boolean saturated) {}

  /** What a channel remembers. */
  private final class Channel {
    /** The latest first. */
    final long[] remainders = new long[shaping.taps().count()];

    long lastDraw = one / 2;
    int zeros = Shaping.SILENCE;
  }

  /** Models a shaper that has these random bits. */
  public ShaperModel(Shaping shaping, RandomSupply supply) {
    this.shaping = shaping;
    random = Draws.open(supply, Generator.Rate.PULSE, 0, shaping.randomBits());
    one = 1L << shaping.workingBits();
  }

  /** Takes the next channel's sample. */
  public Result round(long sample) {
    if (next == channels.size()) {
      channels.add(new Channel());
    }
    Channel channel = channels.get(next);
    next = (next + 1) % shaping.channels();

    long wanted = (sample << (shaping.workingBits() - shaping.fractionBits())) + feedback(channel);
    long rounded = Math.floorDiv(wanted + dither(channel) + one / 2, one);
    channel.zeros = sample == 0 ? Math.min(channel.zeros + 1, Shaping.SILENCE) : 0;
    if (shaping.mutes() && channel.zeros == Shaping.SILENCE) {
      wanted = 0;
      rounded = 0;
    }
    if (channel.remainders.length > 0) {
      ArrayUtils.shift(channel.remainders, 1);
      channel.remainders[0] = wanted - rounded * one;
    }
    long largest = (1L << (shaping.bits() - 1)) - 1;
    long held = Math.max(-largest - 1, Math.min(largest, rounded));
    return new Result(held, held != rounded);
  }

  /** To nearest, with halves up. */
  private long feedback(Channel channel) {
    Taps taps = shaping.taps();
    long sum = taps.half();
    for (int i = 0; i < taps.count(); i++) {
      sum += taps.numerators().get(i) * channel.remainders[i];
    }
    return Math.floorDiv(sum, 1L << taps.fractionBits());
  }

  /**
   * Its mean is minus half a unit, which makes up for halves that round up. A last bit of its own
   * also makes the variance of the error exactly a quarter.
   */
  private long dither(Channel channel) {
    int bits = shaping.workingBits();
    return switch (shaping.dither()) {
      case NONE -> 0;
      case TPDF -> random.next(bits) + random.next(bits) + random.next(1) - one;
      case HIGHPASS -> {
        long last = channel.lastDraw;
        channel.lastDraw = random.next(bits);
        yield channel.lastDraw - last + random.next(1) - 1;
      }
    };
  }
}
