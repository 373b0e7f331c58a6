package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** One use of a module inside another. The clock and the reset connect themselves. */
public final class Instance {
  private final ModuleBuilder parent;
  private final Draft draft;
  private final Netlist.Cell cell;
  private final int index;
  private final OptionalLong seed;
  private final Map<String, Signal> outputs = new HashMap<>();
  private final Map<String, String> drivenAt = new HashMap<>();
  private final Map<String, DataStream> streams = new HashMap<>();

  Instance(ModuleBuilder parent, Draft draft, Label label, Module module, Seeds seeds) {
    this.parent = parent;
    this.draft = draft;
    this.cell = new Netlist.Cell(label, module, new LinkedHashMap<>(), new LinkedHashMap<>());
    this.index = draft.cells.size();
    draft.cells.add(cell);
    for (Port port : module.ports()) {
      if (!port.isInput()) {
        int id = draft.add(new Node.CellOutput(port.width(), index, port.name()));
        outputs.put(port.name(), new Signal(draft, id, port.shape(), false));
      }
    }
    draft.onFinish(this::requireInputs);
    seed = seeds.reserve(module.seeds(), draft);
    if (seed.isPresent()) {
      draft.onFinish(
          () ->
              cell.parameters().computeIfAbsent(Seeds.PARAMETER, name -> seeds.follow(seed()).id));
    }
  }

  /** Drives an input, once. A zero-width signal needs no port, and is ignored where none exists. */
  public Instance connect(String input, Signal value) {
    Optional<Port> port = cell.module().port(input).filter(Port::isInput);
    if (port.isEmpty() && value.width() == 0) {
      return this;
    }
    Shape shape = port.orElseThrow(() -> unknown("input", input, portNames(true))).shape();
    int id = draft.idOf(value, shape, qualified(input));
    claim(input);
    cell.inputs().put(input, id);
    // In the Verilog, an instance follows what its own section prepares for its inputs.
    Place now = draft.here();
    if (now.section() == cell.label().place().section()) {
      draft.cells.set(
          index,
          new Netlist.Cell(cell.label().at(now), cell.module(), cell.inputs(), cell.parameters()));
    }
    return this;
  }

  /** Ties an input to a constant. */
  public Instance connect(String input, long value) {
    Port port =
        cell.module()
            .port(input)
            .filter(Port::isInput)
            .orElseThrow(() -> unknown("input", input, portNames(true)));
    return connect(input, constant(port.shape(), value, input));
  }

  /**
   * Connects a stream to one of the instance's incoming ones. Fields go to the ports of their
   * names, and none may be left over; a lone field goes to a lone port whatever their names.
   */
  public Instance connect(String input, DataStream stream) {
    Channel channel = channel(input, true);
    List<String> ports = channel.data().stream().map(Port::name).toList();
    List<String> fields =
        stream.fields().keySet().stream().filter(field -> stream.data(field).width() > 0).toList();
    boolean lone = ports.size() == 1 && fields.size() == 1;
    if (!lone && !Set.copyOf(ports).equals(Set.copyOf(fields))) {
      throw draft.error(
          "%s takes the fields %s, but %s has %s; use rename(), only() or with()"
              .formatted(qualified(input), ports, stream, fields));
    }
    connect(channel.valid().name(), stream.valid());
    ports.forEach(port -> connect(port, stream.data(lone ? fields.get(0) : port)));
    channel
        .ready()
        .ifPresentOrElse(
            ready -> stream.ready(output(ready.name())),
            () -> stream.handshake().takeAsBurst(qualified(input), channel.burst()));
    return this;
  }

  /** Returns one of the instance's outgoing streams, with a field for each of its data ports. */
  public DataStream stream(String name) {
    return streams.computeIfAbsent(name, this::open);
  }

  private DataStream open(String name) {
    Channel channel = channel(name, false);
    Optional<Wire> ready =
        channel
            .ready()
            .map(
                port -> {
                  Wire wire = parent.wire(cell.label().name() + "_" + port.name(), 1);
                  connect(port.name(), wire);
                  return wire;
                });
    Map<String, Signal> fields = new LinkedHashMap<>();
    channel.data().forEach(port -> fields.put(port.name(), output(port.name())));
    return new DataStream(
        Handshake.watched(
            parent,
            cell.label().name() + "." + name,
            output(channel.valid().name()),
            ready,
            channel.burst()),
        fields);
  }

  private Channel channel(String name, boolean input) {
    List<Channel> known =
        cell.module().channels().stream().filter(each -> each.isInput() == input).toList();
    return known.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                unknown(
                    input ? "incoming stream" : "outgoing stream",
                    name,
                    known.stream().map(Channel::name).toList()));
  }

  /** Overrides a value parameter, once, with an expression of constants and parameters. */
  public Instance parameter(String name, Signal value) {
    int id = draft.fixedIdOf(value, parameterShape(name), qualified(name));
    claim(name);
    cell.parameters().put(name, id);
    return this;
  }

  /** Overrides a value parameter, once, with a constant. */
  public Instance parameter(String name, long value) {
    return parameter(name, constant(parameterShape(name), value, name));
  }

  private Shape parameterShape(String name) {
    Shape shape = cell.module().parameters().get(name);
    if (shape == null) {
      throw unknown("parameter", name, cell.module().parameters().keySet());
    }
    return shape;
  }

  private Signal constant(Shape shape, long value, String target) {
    return draft.constant(shape, BigInteger.valueOf(value), ", the shape of " + qualified(target));
  }

  /** Returns an output. It may be read before the inputs are connected. */
  public Signal output(String name) {
    Signal output = outputs.get(name);
    if (output == null) {
      throw unknown("output", name, portNames(false));
    }
    return output;
  }

  /**
   * Returns the seed that this instance gets unless SEED is overridden: its module's own, plus the
   * first multiple of 2^32 at which neither the seed nor the first state of any generator is one
   * that an earlier instance here has. The enclosing module gains a SEED of its own, which shifts
   * them all.
   */
  public long seed() {
    return seed.orElseThrow(() -> draft.error("'" + cell.label().name() + "' has no seed"));
  }

  private void claim(String name) {
    draft.requireOpen();
    String first = drivenAt.putIfAbsent(name, Label.caller());
    if (first != null) {
      throw draft.twoDrivers(qualified(name), first);
    }
  }

  private void requireInputs() {
    for (String input : portNames(true)) {
      if (!cell.inputs().containsKey(input)) {
        String mend =
            cell.module().channels().stream()
                .filter(
                    channel ->
                        !channel.isInput()
                            && channel.ready().map(Port::name).equals(Optional.of(input)))
                .map(
                    channel ->
                        "connect() it, or take the instance's stream(\"" + channel.name() + "\")")
                .findFirst()
                .orElse("connect() it");
        throw draft.errorAt(
            cell.label(), "input " + qualified(input) + " is never driven; " + mend);
      }
    }
  }

  private List<String> portNames(boolean inputs) {
    return cell.module().ports().stream()
        .filter(port -> port.isInput() == inputs)
        .map(Port::name)
        .toList();
  }

  private String qualified(String name) {
    return "'" + cell.label().name() + "." + name + "'";
  }

  private ElaborationException unknown(String kind, String name, Collection<String> known) {
    return draft.error("there is no %s %s; it has %s".formatted(kind, qualified(name), known));
  }
}
