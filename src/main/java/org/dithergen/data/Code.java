package org.dithergen.data;

import java.math.BigInteger;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Shape;

/**
 * A whole number in a user's file.
 *
 * @param isBits whether it was written in hex, where the top bit of a signed port's code is its
 *     sign
 */
record Code(BigInteger value, boolean isBits) {
  /** What it is on a port of this shape, if it fits. */
  Optional<BigInteger> on(Shape shape) {
    return Optional.of(shape.wrap(value))
        .filter(unused -> (isBits ? Shape.unsigned(shape.width()) : shape).holds(value));
  }

  String complaint(Shape shape) {
    return "%s does not fit the port's %s; check the design's parameters%s"
        .formatted(
            StringUtils.abbreviate(isBits ? "0x" + value.toString(16) : value.toString(), 40),
            shape,
            !isBits && Shape.unsigned(shape.width()).holds(value)
                ? ", or if these are raw bits, write them in hex"
                : "");
  }

  static String notWhole(String number) {
    return StringUtils.abbreviate(number, 40)
        + " is no code; codes are whole numbers, such as 200 or 0xc8";
  }
}
