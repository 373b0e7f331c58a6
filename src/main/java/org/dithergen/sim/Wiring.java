package org.dithergen.sim;

import java.util.List;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;

/** A module's ports as the transaction engines see them. */
final class Wiring {
  final List<Channel> inputs;
  final List<Channel> outputs;

  /** The inputs that belong to no channel. */
  final List<Port> loose;

  Wiring(Module module) {
    inputs = module.channels().stream().filter(Channel::isInput).toList();
    outputs = module.channels().stream().filter(channel -> !channel.isInput()).toList();
    loose = module.plainPorts().stream().filter(Port::isInput).toList();
  }
}
