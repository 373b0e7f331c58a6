package org.dithergen.ip;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.blocks.top.AxiStream;
import org.dithergen.blocks.top.AxiStreamTop;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.StreamFields;

/** Puts a user's module behind AXI4-Stream ports, and says where its fields then lie. */
record AxiTop(Module top, List<StreamFields> streams) {
  /** What the module is called below the top, which takes its name. */
  private static final String CORE = "core";

  /** Refuses a module that does not suit. */
  static AxiTop around(Module module) {
    if (module.channels().isEmpty()) {
      throw new IllegalArgumentException(
          "AXI4-Stream needs a stream, and "
              + module
              + " has none; declare a receiver() or a sender()");
    }
    for (Channel channel : module.channels()) {
      if (channel.ready().isEmpty()) {
        throw new IllegalArgumentException(
            "AXI4-Stream needs a ready, which the burst '%s' at %s lacks; use receiver() or sender()"
                .formatted(channel.name(), channel.location()));
      }
    }
    for (String name :
        Stream.concat(
                Stream.concat(
                    module.plainPorts().stream().map(Port::name),
                    module.parameters().keySet().stream()),
                Stream.of(module.name()))
            .toList()) {
      if (name.matches("aclk|aresetn|[sm]_axis_(.*_)?t(valid|ready|data|last|user)")) {
        throw new IllegalArgumentException(
            "the AXI4-Stream top needs the name '"
                + name
                + "' for a port of its own; choose another");
      }
    }
    Module core = module.nameProblem(CORE).isEmpty() ? module.named(CORE) : module;
    AxiLayout layout =
        AxiLayout.of(
            core,
            port -> port.shape().equals(Shape.unsigned(1)) && port.name().matches("(.*_)?last"),
            port -> false,
            Optional.empty());
    Module top = AxiStreamTop.around(core, layout).named(module.name());
    return new AxiTop(
        top,
        IntStream.range(0, top.channels().size())
            .mapToObj(index -> fields(layout.streams().get(index), top, top.channels().get(index)))
            .toList());
  }

  private static StreamFields fields(AxiStream stream, Module top, Channel channel) {
    Stream<StreamFields.Field> data =
        stream.slices().stream()
            .map(
                slice ->
                    new StreamFields.Field(
                        slice.port().name(),
                        slice.port().shape(),
                        top.port(stream.tdata()).orElseThrow(),
                        slice.lsb()));
    Stream<StreamFields.Field> last =
        stream.ownLast().stream()
            .map(
                port ->
                    new StreamFields.Field(
                        port.name(), port.shape(), top.port(stream.tlast()).orElseThrow(), 0));
    return new StreamFields(stream.inner().name(), channel, Stream.concat(data, last).toList());
  }
}
