package org.dithergen.sim;

import java.util.List;
import java.util.stream.Stream;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;

/** A module's ports as the transaction engines see them. */
final class Wiring {
  final List<Channel> inputs;
  final List<Channel> outputs;

  /** The inputs that belong to no channel. */
  final List<Port> loose;

  /** The readys of the inputs, and then the valids of the outputs. */
  final List<Port> handshakesOut;

  Wiring(Module module) {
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
