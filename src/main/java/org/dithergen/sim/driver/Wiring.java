package org.dithergen.sim.driver;

import java.util.List;
import java.util.stream.Stream;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;

/** A module's ports as the transaction engines see them. */
public final class Wiring {
  public final List<Channel> inputs;
  public final List<Channel> outputs;

  /** The inputs that belong to no channel. */
  public final List<Port> loose;

  /** The readys of the inputs, and then the valids of the outputs. */
  public final List<Port> handshakesOut;

  public Wiring(Module module) {
    inputs = module.channels().stream().filter(Channel::isInput).toList();
    outputs = module.channels().stream().filter(channel -> !channel.isInput()).toList();
    handshakesOut =
        Stream.concat(
                inputs.stream().flatMap(channel -> channel.ready().stream()),
                outputs.stream().map(Channel::valid))
            .toList();
    loose = module.plainPorts().stream().filter(Port::isInput).toList();
  }
}
