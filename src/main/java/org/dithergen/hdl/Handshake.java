package org.dithergen.hdl;

import java.util.Optional;

/**
 * The valid and the ready of a stream within a module, which has one taker.
 *
 * @param name as messages give it
 * @param ready absent in a burst
 * @param burst how many beats follow each other with no gap
 */
record Handshake(ModuleBuilder module, String name, Signal valid, Optional<Wire> ready, int burst) {
  /** Makes one, and refuses the module in the end if nothing has taken it. */
  static Handshake watched(
      ModuleBuilder module, String name, Signal valid, Optional<Wire> ready, int burst) {
    String location = Label.caller();
    valid.draft.onFinish(
        () -> {
          if (ready.isPresent() && ready.get().drivenAt().isEmpty()) {
            throw ElaborationException.at(
                location,
                valid.draft.name,
                "nothing takes stream '" + name + "'; connect it, or drive its ready()");
          }
        });
    return new Handshake(module, name, valid, ready, burst);
  }

  /** Drives the ready. */
  void take(Signal value) {
    Wire wire =
        ready.orElseThrow(
            () ->
                valid.draft.error(
                    this
                        + " is a burst, and cannot wait for a ready; connect it to a burst, or use its valid() and data()"));
    if (wire.drivenAt().isPresent()) {
      throw valid.draft.error(
          this + " is taken here and at " + wire.drivenAt().get() + "; fork() it");
    }
    wire.drive(value);
  }

  /** Connects it to a taker that has no ready, and needs runs of this length. */
  void takeAsBurst(String taker, int length) {
    if (length > 1 && (ready.isPresent() || burst % length != 0)) {
      throw valid.draft.error(
          "%s needs unbroken runs of %s beats, which %s does not give; connect a burst of that length"
              .formatted(taker, length, this));
    }
    if (ready.isPresent()) {
      take(module.constant(1, 1));
    }
  }

  @Override
  public String toString() {
    return "stream '" + name + "'";
  }
}
