package org.dithergen.blocks.top;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;

/**
 * One of a block's streams as an AXI4-Stream interface.
 *
 * @param name what its ports start with, such as s_axis
 * @param slices the block's data ports in tdata, the first lowest
 * @param ownLast the block's own last flag, which tlast then is
 * @param ownFirst its flag on a picture's first pixel, which the lowest bit of tuser then is
 */
public record AxiStream(
    String name,
    Channel inner,
    List<Slice> slices,
    Optional<Port> ownLast,
    Optional<Port> ownFirst) {
  /** Where a port of the block lies in tdata. */
  public record Slice(Port port, int lsb) {
    /** Its bits with their padding to whole bytes. */
    public int padded() {
      return (port.width() + Byte.SIZE - 1) / Byte.SIZE * Byte.SIZE;
    }
  }

  public static AxiStream of(
      String name, Channel inner, Optional<Port> ownLast, Optional<Port> ownFirst) {
    List<Slice> slices = new ArrayList<>();
    int lsb = 0;
    for (Port port : inner.data()) {
      if (!ownLast.equals(Optional.of(port)) && !ownFirst.equals(Optional.of(port))) {
        Slice slice = new Slice(port, lsb);
        slices.add(slice);
        lsb += slice.padded();
      }
    }
    return new AxiStream(name, inner, List.copyOf(slices), ownLast, ownFirst);
  }

  public int dataBits() {
    return slices.stream().mapToInt(Slice::padded).sum();
  }

  public String tdata() {
    return name + "_tdata";
  }

  public String tlast() {
    return name + "_tlast";
  }

  public String tuser() {
    return name + "_tuser";
  }
}
