package org.dithergen.hdl;

/** One input or output of a module. The clock and the reset are implicit, and are not ports. */
public record Port(String name, Direction direction, Shape shape) {
  /** Which way a port or a channel points, seen from inside its module. */
  public enum Direction {
    INPUT,
    OUTPUT
  }

  /** Returns the number of bits. */
  public int width() {
    return shape.width();
  }

  /** Returns whether the module reads this port. */
  public boolean isInput() {
    return direction == Direction.INPUT;
  }
}
