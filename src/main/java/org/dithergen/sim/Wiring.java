package org.dithergen.sim;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
    Set<Port> claimed = new HashSet<>();
    for (Channel channel : module.channels()) {
      claimed.add(channel.valid());
      channel.ready().ifPresent(claimed::add);
      claimed.addAll(channel.data());
    }
    loose = module.ports().stream().filter(p -> p.isInput() && !claimed.contains(p)).toList();
  }
}
