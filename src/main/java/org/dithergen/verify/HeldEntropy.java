package org.dithergen.verify;

import java.math.BigInteger;
import java.util.Optional;
import java.util.Random;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.hdl.Port;

/**
 * One value that stays on a design's entropy port. Stalls decide when the port is read, so fixed
 * vectors need it to hold still.
 */
public record HeldEntropy(Port port, BigInteger value) {
  /** Nothing if the design has no such port. */
  public static Optional<HeldEntropy> of(Design design) {
    return design
        .entropyPort()
        .map(port -> new HeldEntropy(port, new BigInteger(port.width(), new Random(1))));
  }

  /** The model from a reset on, with the held value or else with the design's own generators. */
  public static Behaviour.Reference model(Design design) {
    return of(design).map(held -> held.under(design)).orElseGet(design::reference);
  }

  /** The model from a reset on, with this value. */
  Behaviour.Reference under(Design design) {
    return design.behaviour().reference(new PortEntropy(design, this::word));
  }

  long word(long cycle, long index) {
    return value.shiftRight((int) index * Long.SIZE).longValue();
  }
}
