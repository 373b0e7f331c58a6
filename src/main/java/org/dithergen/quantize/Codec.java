package org.dithergen.quantize;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dithergen.data.Decimal;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.spec.FloatFormat;
import org.dithergen.text.Spelling;

/** Turns the little-endian bytes of floats into numbers and back, and packs codes. */
final class Codec {
  /** What each code stands for, in the formats of up to 16 bits. */
  private static final Map<FloatFormat, float[]> NUMBERS = new ConcurrentHashMap<>();

  private Codec() {}

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Room for so many elements of any type, and to read a whole int at the last. */
  static byte[] room(int count) {
    return new byte[count * Double.BYTES + Integer.BYTES];
  }

  /** The bytes that so many elements take. */
  static int bytes(ElementType type, int count) {
    return count * type.bits() / Byte.SIZE;
  }

  static void decode(Tensor tensor, byte[] bytes, int count, Values numbers) {
    ElementType type = tensor.type();
    ByteBuffer codes = view(bytes);
    int bits = type.bits();
    numbers.wide = bits == Double.SIZE;
    if (bits == Float.SIZE) {
      codes.asFloatBuffer().get(numbers.floats, 0, count);
    } else if (numbers.wide) {
      codes.asDoubleBuffer().get(numbers.doubles, 0, count);
      double greatest = numbers.greatest(0, count);
      if (Float.isInfinite((float) greatest)) {
        throw new InputException(
            "the tensor %s holds a number of size %s, which is past fp32, the widest format that is rounded; scale the data"
                .formatted(Spelling.quoted(tensor.name()), Decimal.of(greatest)));
      }
    } else {
      float[] table = table(type.format().orElseThrow());
      for (int i = 0, bit = 0; i < count; i++, bit += bits) {
        numbers.floats[i] = table[(codes.getInt(bit >>> 3) >> (bit & 7)) & (table.length - 1)];
      }
    }
  }

  private static float[] table(FloatFormat narrow) {
    return NUMBERS.computeIfAbsent(
        narrow,
        format -> {
          float[] numbers = new float[1 << format.bits()];
          for (int code = 0; code < numbers.length; code++) {
            numbers[code] = (float) format.decode(code);
          }
          return numbers;
        });
  }

  /**
   * Writes the doubles as the nearest numbers that a type has, and leaves those in their place.
   *
   * @param codes room for as many
   */
  static void encode(ElementType type, Values numbers, int count, int[] codes, byte[] bytes) {
    numbers.wide = type.bits() == Double.SIZE;
    if (numbers.wide) {
      view(bytes).asDoubleBuffer().put(numbers.doubles, 0, count);
    } else if (type.bits() == Float.SIZE) {
      for (int i = 0; i < count; i++) {
        numbers.floats[i] = (float) numbers.doubles[i];
      }
      view(bytes).asFloatBuffer().put(numbers.floats, 0, count);
    } else {
      FloatFormat format = type.format().orElseThrow();
      float[] table = table(format);
      for (int i = 0; i < count; i++) {
        codes[i] = (int) format.encode(numbers.doubles[i]);
        numbers.floats[i] = table[codes[i]];
      }
      pack(type, codes, count, bytes);
    }
  }

  /** Lays codes side by side, the first in the lowest bits. */
  static void pack(ElementType type, int[] codes, int count, byte[] bytes) {
    int bits = type.bits();
    ByteBuffer out = view(bytes);
    switch (bits) {
      case Byte.SIZE -> {
        for (int i = 0; i < count; i++) {
          bytes[i] = (byte) codes[i];
        }
      }
      case Short.SIZE -> {
        for (int i = 0; i < count; i++) {
          out.putShort(i * Short.BYTES, (short) codes[i]);
        }
      }
      case Integer.SIZE -> out.asIntBuffer().put(codes, 0, count);
      default -> {
        // Four codes of 4 or 6 bits fill whole bytes. What follows the last is never written.
        for (int i = 0; i < count; i += 4) {
          int mask = (1 << bits) - 1;
          out.putInt(
              i / 2 * bits / 4,
              (codes[i] & mask)
                  | (codes[i + 1] & mask) << bits
                  | (codes[i + 2] & mask) << (2 * bits)
                  | (codes[i + 3] & mask) << (3 * bits));
        }
      }
    }
  }

  /** Writes codes as the numbers that they are, for text. */
  static void spell(int[] codes, boolean signed, int count, byte[] bytes) {
    ByteBuffer out = view(bytes);
    for (int i = 0; i < count; i++) {
      out.putDouble(signed ? (double) codes[i] : (double) Integer.toUnsignedLong(codes[i]));
    }
  }

  /** The other way. */
  static void unpack(ElementType type, byte[] bytes, int count, int[] codes) {
    ByteBuffer in = view(bytes);
    int bits = type.bits();
    for (int i = 0, bit = 0; i < count; i++, bit += bits) {
      codes[i] = (in.getInt(bit >>> 3) >> (bit & 7)) & (-1 >>> -bits);
    }
  }
}
