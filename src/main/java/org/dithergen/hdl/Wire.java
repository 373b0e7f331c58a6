package org.dithergen.hdl;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A named signal that can be read before its one driver is known. */
public final class Wire extends Signal {
  private final Label label;
  private @Nullable String drivenAt;

  private Wire(Draft draft, Shape shape, Label label) {
    super(draft, draft.add(new Node.Wire(shape.width(), Node.NONE, label)), shape, false);
    this.label = label;
  }

  static Wire declare(Draft draft, Shape shape, Label label) {
    Wire wire = new Wire(draft, shape, label);
    draft.onFinish(wire::requireDriver);
    return wire;
  }

  /** Connects the driver, once. */
  public void drive(Signal value) {
    draft.requireOpen();
    if (drivenAt != null) {
      throw draft.twoDrivers(toString(), drivenAt);
    }
    int driver = draft.idOf(value, shape(), toString());
    draft.nodes.set(id, new Node.Wire(width(), driver, label.at(draft.here())));
    drivenAt = Label.caller();
  }

  /** Ties the wire to a constant. */
  public void drive(long value) {
    drive(constant(value));
  }

  Optional<String> drivenAt() {
    return Optional.ofNullable(drivenAt);
  }

  private void requireDriver() {
    if (drivenAt == null) {
      throw draft.errorAt(label, "wire " + this + " is never driven; call drive() on it");
    }
  }
}
