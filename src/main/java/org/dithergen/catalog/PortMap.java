package org.dithergen.catalog;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.driver.Pins;

/**
 * How the values of operations lie on the ports of a design's top. A beat is its data ports' words
 * in order, with 64 bits of a port in each, the lowest first.
 */
public sealed interface PortMap permits NativePorts, AxiPorts {
  /** Where one of the protocol's fields lies. */
  record Place(Port port, int lsb, Shape shape) {
    /** As Verilog writes those bits. */
    public String bits() {
      return shape.width() == port.width()
          ? port.name()
          : "%s[%s:%s]".formatted(port.name(), lsb + shape.width() - 1, lsb);
    }

    /** Its value, given the port's. */
    public BigInteger read(BigInteger word) {
      return shape.wrap(word.shiftRight(lsb));
    }
  }

  /** The top, under the block's name. */
  Module top();

  Place place(String field);

  /**
   * An operation's beats on an input stream.
   *
   * @param number from which follow the marks that go with them, such as tuser
   * @param noisy whether bits that the design must ignore are random
   */
  long[] input(int stream, Operation operation, long number, boolean noisy);

  /** The beats that carry the model's answer to the operation with this number. */
  long[] output(Operation operation, long[] answer, long number);

  /** Present if the top has AXI4-Stream ports. */
  Optional<AxiLayout> axi();

  /** Each port's value, beat after beat. */
  static List<BigInteger> values(Channel channel, long[] words) {
    List<BigInteger> values = new ArrayList<>();
    int first = 0;
    while (first < words.length) {
      Port port = channel.data().get(values.size() % channel.data().size());
      values.add(port.shape().wrap(Pins.read(port, words, first)));
      first += Pins.words(port);
    }
    return values;
  }
}
