package org.dithergen.quantize;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToLongFunction;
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

  /** The bytes that so many elements take. */
  static int bytes(ElementType type, int count) {
    return count * type.bits() / Byte.SIZE;
  }

  static void decode(Tensor tensor, byte[] bytes, int count, double[] numbers) {
    ElementType type = tensor.type();
    ByteBuffer codes = view(bytes);
    int bits = type.bits();
    if (bits == Float.SIZE) {
      for (int i = 0; i < count; i++) {
        numbers[i] = codes.getFloat(i * Float.BYTES);
      }
    } else if (bits == Double.SIZE) {
      for (int i = 0; i < count; i++) {
        double number = codes.getDouble();
        numbers[i] = number;
        if (Float.isInfinite((float) number) && Double.isFinite(number)) {
          throw new InputException(
              "the tensor %s holds %s, which is past fp32, the widest format that is rounded; scale the data"
                  .formatted(Spelling.quoted(tensor.name()), Decimal.of(number)));
        }
      }
    } else {
      float[] table = table(type.format().orElseThrow());
      for (int i = 0, bit = 0; i < count; i++, bit += bits) {
        numbers[i] =
            table[(codes.getInt(bit / Byte.SIZE) >> (bit % Byte.SIZE)) & (table.length - 1)];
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

  /** Rounds each number, in place, to the nearest that the type has, and writes it. */
  static void encode(ElementType type, double[] numbers, int count, byte[] bytes) {
    ByteBuffer out = view(bytes);
    if (type.bits() == Float.SIZE) {
      for (int i = 0; i < count; i++) {
        float number = (float) numbers[i];
        numbers[i] = number;
        out.putFloat(i * Float.BYTES, number);
      }
    } else if (type.bits() == Double.SIZE) {
      out.asDoubleBuffer().put(numbers, 0, count);
    } else {
      FloatFormat format = type.format().orElseThrow();
      float[] table = table(format);
      pack(
          type,
          count,
          bytes,
          i -> {
            long code = format.encode(numbers[i]);
            numbers[i] = table[(int) code];
            return code;
          });
    }
  }

  /** Brings the finite numbers within a type's range, and returns how many lay past it. */
  static int confine(ElementType type, double[] numbers, int count) {
    double largest = type.format().map(FloatFormat::largest).orElse(Double.MAX_VALUE);
    int past = 0;
    for (int i = 0; i < count; i++) {
      if (Math.abs(numbers[i]) > largest && Double.isFinite(numbers[i])) {
        numbers[i] = Math.copySign(largest, numbers[i]);
        past++;
      }
    }
    return past;
  }

  /** Lays codes side by side, the first in the lowest bits. */
  static void pack(ElementType type, int count, byte[] bytes, IntToLongFunction codes) {
    int bits = type.bits();
    ByteBuffer out = view(bytes);
    if (bits == Double.SIZE) {
      for (int i = 0; i < count; i++) {
        out.putDouble((double) codes.applyAsLong(i));
      }
      return;
    }
    long waiting = 0;
    int filled = 0;
    int next = 0;
    for (int i = 0; i < count; i++) {
      waiting |= codes.applyAsLong(i) << filled;
      for (filled += bits; filled >= Byte.SIZE; filled -= Byte.SIZE) {
        bytes[next++] = (byte) waiting;
        waiting >>>= Byte.SIZE;
      }
    }
  }
}
