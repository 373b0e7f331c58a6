package org.dithergen.catalog;

import java.util.Optional;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Place;
import org.dithergen.hdl.Port;

/** A block's own ports: one for each field. */
record NativePorts(Module top) implements PortMap {
  @Override
  public Place place(String field) {
    Port port = top.port(field).orElseThrow();
    return new Place(port, 0, port.shape());
  }

  @Override
  public long[] input(int stream, Operation operation, long number, boolean noisy) {
    return operation.input(stream);
  }

  @Override
  public long[] output(Operation operation, long[] answer, long number) {
    return answer;
  }

  @Override
  public Optional<AxiLayout> axi() {
    return Optional.empty();
  }
}
