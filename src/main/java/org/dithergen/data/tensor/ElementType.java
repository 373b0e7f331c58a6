package org.dithergen.data.tensor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.data.NumpyType;
import org.dithergen.spec.FloatFormat;

/**
 * What a tensor is made of, and what each kind of file calls that.
 *
 * @param safetensors empty if that format has no such type
 * @param numpy without a byte order, if it is a number; empty if NumPy has no such type
 * @param format of the codes, for the floats that can be read as they are
 */
public record ElementType(
    String name, int bits, String safetensors, String numpy, Optional<FloatFormat> format) {
  public static final ElementType F64 = plain("fp64", 64, "F64", "f8");
  public static final ElementType F32 = floating(FloatFormat.FP32, "F32", "f4");
  public static final ElementType E8M0 = plain("e8m0", 8, "F8_E8M0", "");

  /** The name of a type that NumPy could not save, as those of ml_dtypes. */
  public static final String BARE = "bare bytes";

  private static final ElementType COMPLEX = plain("complex64", 64, "C64", "c8");

  private static final List<ElementType> UNSIGNED =
      List.of(
          plain("uint8", 8, "U8", "u1"),
          plain("uint16", 16, "U16", "u2"),
          plain("uint32", 32, "U32", "u4"),
          plain("uint64", 64, "U64", "u8"));

  private static final List<ElementType> SIGNED =
      List.of(
          plain("int8", 8, "I8", "i1"),
          plain("int16", 16, "I16", "i2"),
          plain("int32", 32, "I32", "i4"),
          plain("int64", 64, "I64", "i8"));

  private static final List<ElementType> ALL =
      Stream.concat(
              Stream.concat(UNSIGNED.stream(), SIGNED.stream()),
              Stream.of(
                  F64,
                  F32,
                  E8M0,
                  floating(FloatFormat.FP16, "F16", "f2"),
                  floating(FloatFormat.BF16, "BF16", ""),
                  floating(FloatFormat.E5M2, "F8_E5M2", ""),
                  floating(FloatFormat.E4M3, "F8_E4M3", ""),
                  floating(FloatFormat.E5M2FNUZ, "F8_E5M2FNUZ", ""),
                  floating(FloatFormat.E4M3FNUZ, "F8_E4M3FNUZ", ""),
                  floating(FloatFormat.E3M2, "F6_E3M2", ""),
                  floating(FloatFormat.E2M3, "F6_E2M3", ""),
                  floating(FloatFormat.E2M1, "F4", ""),
                  plain("bool", 8, "BOOL", "b1"),
                  COMPLEX))
          .toList();

  private static ElementType plain(String name, int bits, String safetensors, String numpy) {
    return new ElementType(name, bits, safetensors, numpy, Optional.empty());
  }

  private static ElementType floating(FloatFormat format, String safetensors, String numpy) {
    return new ElementType(
        format.toString(), format.bits(), safetensors, numpy, Optional.of(format));
  }

  static Optional<ElementType> ofSafetensors(String dtype) {
    return ALL.stream().filter(type -> type.safetensors.equals(dtype)).findFirst();
  }

  /** The type that both kinds of file have for one of NumPy's. */
  static Optional<ElementType> ofNumpy(NumpyType numpy) {
    // The two halves of a complex number each have the byte order.
    return ALL.stream()
        .filter(type -> type.numpy.equals(numpy.code()))
        .filter(type -> !(type.equals(COMPLEX) && numpy.bigEndian()))
        .findFirst();
  }

  /**
   * A type that only NumPy has. Its elements are copied, under the description that they came with.
   */
  static ElementType opaque(String name, int bytes, String descr) {
    return plain(name, bytes * Byte.SIZE, "", descr);
  }

  /** The type whose codes are a format's own, if there is one. */
  public static Optional<ElementType> of(FloatFormat format) {
    return ALL.stream().filter(type -> type.format.equals(Optional.of(format))).findFirst();
  }

  /** The type that reports call by this name. */
  public static Optional<ElementType> named(String name) {
    return ALL.stream().filter(type -> type.name.equals(name)).findFirst();
  }

  /** The least integer with so many bits. */
  public static ElementType integer(int bits, boolean signed) {
    return (signed ? SIGNED : UNSIGNED)
        .stream().filter(type -> type.bits >= bits).findFirst().orElseThrow();
  }

  /** Whether it is a number, with a byte order. */
  boolean isNumber() {
    return !safetensors.isEmpty();
  }

  /** Whether its elements are whole numbers. */
  public boolean isInteger() {
    return SIGNED.contains(this) || UNSIGNED.contains(this);
  }

  /** The format in which its values reach a converter; nothing if they are not rounded. */
  public Optional<FloatFormat> source() {
    return equals(F64) ? Optional.of(FloatFormat.FP32) : format;
  }
}
