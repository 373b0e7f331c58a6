package org.dithergen.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Slots;
import org.jspecify.annotations.Nullable;

/**
 * The random words of one operation. A model first declares its fields, which lie side by side in
 * their stream's draw in the order of declaration; {@link #next} then refills them all.
 */
final class Draws {
  private final RandomSupply supply;
  final Slots slots;
  private final Map<String, Source> streams = new LinkedHashMap<>();
  private int length;

  Draws(RandomSupply supply, int length) {
    this(supply, Slots.plain(length));
  }

  Draws(RandomSupply supply, Slots slots) {
    this.supply = supply;
    this.slots = slots;
    length = slots.length();
  }

  /** This operation's N. */
  int length() {
    return length;
  }

  /** A stream for a model that reads its fields itself. One with no bits does not exist. */
  static RandomSupply.Bits open(RandomSupply supply, Generator.Rate rate, int stage, int bits) {
    return bits == 0 ? count -> 0 : supply.open(Generator.streamName(rate, stage), bits, rate);
  }

  /** The stream from which the samples of a stage renew the flips of a nested order. */
  static RandomSupply.Bits flips(RandomSupply supply, int stage, int bits) {
    return open(supply, Generator.Rate.PULSE, Decision.FLIP_STREAM + stage, bits);
  }

  /** One word for the frame. */
  LongSupplier perFrame(int stage, int bits) {
    long[] word = field(Generator.Rate.FRAME, stage, bits, 1);
    return () -> word[0];
  }

  /** One word for each slot. */
  long[] perPulse(int stage, int bits) {
    return field(Generator.Rate.PULSE, stage, bits, slots.length());
  }

  /** A number in 0..n-1 for the frame, from this many bits. */
  LongSupplier choice(int stage, int n, int bits) {
    LongSupplier word = perFrame(stage, bits);
    return () -> (word.getAsLong() * n) >> bits;
  }

  private long[] field(Generator.Rate rate, int stage, int bits, int count) {
    long[] words = new long[count];
    if (bits > 0) {
      Source source =
          streams.computeIfAbsent(
              Generator.streamName(rate, stage), name -> new Source(name, rate));
      source.widths = ArrayUtils.add(source.widths, bits);
      source.fields = ArrayUtils.add(source.fields, words);
    }
    return words;
  }

  /** As {@link #next()}, for an operation with this value of the port that chooses N. */
  void next(long log2Length) {
    length = slots.lengthAt(log2Length);
    next();
  }

  void next() {
    for (Source source : streams.values()) {
      source.refill();
    }
  }

  private final class Source {
    final String name;
    final Generator.Rate rate;
    int[] widths = {};
    long[][] fields = {};
    RandomSupply.@Nullable Bits bits;

    Source(String name, Generator.Rate rate) {
      this.name = name;
      this.rate = rate;
    }

    void refill() {
      if (bits == null) {
        bits = supply.open(name, Arrays.stream(widths).sum(), rate);
      }
      int count = rate == Generator.Rate.PULSE ? length : 1;
      if (fields.length == 1) {
        bits.fill(fields[0], 0, count, widths[0]);
        return;
      }
      for (int draw = 0; draw < count; draw++) {
        for (int field = 0; field < widths.length; field++) {
          fields[field][draw] = bits.next(widths[field]);
        }
      }
    }
  }
}
