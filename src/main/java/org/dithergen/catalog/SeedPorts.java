package org.dithergen.catalog;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.top.SeedTop;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.hdl.Module;
import org.dithergen.spec.Groups;
import org.dithergen.spec.SpecException;

/** Tells a {@link SeedTop} how a block's operations lie on its ports. */
final class SeedPorts {
  private SeedPorts() {}

  /** Refuses operands whose ports would have the names of the seed's. */
  static void check(Protocol protocol) {
    protocol.streams().stream()
        .flatMap(stream -> stream.fields().stream())
        .map(Field::port)
        .filter(port -> port.matches(SeedTop.STREAM + "(_valid|_ready|_loading|_hash)?"))
        .findFirst()
        .ifPresent(
            port -> {
              throw new SpecException(
                  "--reseed needs the name '"
                      + port
                      + "' for a port of its own; rename the variable");
            });
  }

  /** The top of the ports, with the seed's stream after all of its own. */
  static Module around(PortMap ports, Protocol protocol, Blueprint timing) {
    List<SeedTop.Framing> framings = new ArrayList<>();
    for (PortStream stream : protocol.streams()) {
      boolean isFirstInTurn = framings.isEmpty() && protocol.turns().isPresent();
      // A mark on single beats ends a pass, and not an operation.
      boolean endsOperations = stream.hasFrames() || protocol.groups().isPresent();
      framings.add(
          new SeedTop.Framing(
              ports.top().channels().get(framings.size()),
              isFirstInTurn
                  ? protocol.turns().map(turns -> new Groups(turns.firstBeats(), false, false))
                  : protocol.groups(),
              stream.fields().stream()
                  .filter(field -> endsOperations && field.role() == Field.Role.LAST)
                  .map(field -> ports.place(field.port()).port())
                  .findFirst()));
    }
    int inputs = protocol.inputs().size();
    return SeedTop.around(
        ports.top(),
        ports.axi().isPresent(),
        framings.subList(0, inputs),
        framings.get(inputs),
        timing);
  }
}
