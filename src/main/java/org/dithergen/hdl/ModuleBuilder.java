package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.dithergen.Internal;

/**
 * Describes one module.
 *
 * <pre>{@code
 * ModuleBuilder m = new ModuleBuilder("blink");
 * Register count = m.register("count", 24).resetTo(0);
 * count.next(count.add(1));
 * m.output("led", count.msb());
 * Module blink = m.build();
 * }</pre>
 *
 * <p>The clock and the reset are implicit. Ports, parameters and modules keep their names or are
 * refused; an inner name that clashes gets a suffix. Signals may have zero width, and then vanish.
 */
public final class ModuleBuilder {
  private final Draft draft;
  private final Map<String, Port> ports = new LinkedHashMap<>();
  private final Map<String, Shape> parameters = new LinkedHashMap<>();
  private final Map<String, String> declaredAt = new HashMap<>();
  private final Map<String, String> comments = new HashMap<>();
  private final List<Supplier<Channel>> channels = new ArrayList<>();
  private final Seeds seeds = new Seeds(this);
  private String description = "";
  private Clocking clocking = Clocking.USUAL;
  private Optional<Pipeline> pipeline = Optional.empty();

  /** Starts an empty module. */
  public ModuleBuilder(String name) {
    draft = new Draft(name);
    requireFixedName("module", name);
  }

  /** Says what the module computes, at the head of its Verilog file. */
  public ModuleBuilder describe(String text) {
    description = text;
    return this;
  }

  /** Gives a comment to the next port, parameter, wire, register, memory or instance. */
  public ModuleBuilder comment(String text) {
    draft.comment(text);
    return this;
  }

  /** Gives a comment to a port that is already declared, such as a stream's valid or ready. */
  public ModuleBuilder commentPort(String port, String text) {
    draft.requireOpen();
    if (!declaredAt.containsKey(port)) {
      throw draft.error("there is no port '" + port + "' to comment on; it has " + ports.keySet());
    }
    comments.put(port, text);
    return this;
  }

  /**
   * Puts what is declared or driven from here on under a heading in the Verilog. A section's
   * registers share one process, or two if only some have a reset. A heading may be taken up again.
   */
  public ModuleBuilder section(String heading) {
    draft.section(heading);
    return this;
  }

  /** Declares an unsigned input. */
  public Signal input(String name, int width) {
    return input(name, Shape.unsigned(width));
  }

  /** Declares an input. */
  public Signal input(String name, Shape shape) {
    Label label = port(name, Port.Direction.INPUT, shape);
    return new Signal(draft, draft.add(new Node.Input(shape.width(), label)), shape, false);
  }

  /** Declares an output that shows the value, and returns it. */
  public Signal output(String name, Signal value) {
    Label label = port(name, Port.Direction.OUTPUT, value.shape());
    int id = draft.add(new Node.Wire(value.width(), draft.idOf(value), label));
    if (value.width() > 0) {
      draft.outputs.put(name, id);
    }
    return new Signal(draft, id, value.shape(), false);
  }

  /** Declares a Verilog parameter: a value that each instance may override. */
  public Signal parameter(String name, Shape shape, BigInteger fallback) {
    BigInteger bits = draft.bits(shape, fallback, ", the shape of '" + name + "'");
    Label label = claim("parameter", name);
    if (shape.width() > 0) {
      parameters.put(name, shape);
    }
    return new Signal(
        draft, draft.add(new Node.Parameter(shape.width(), bits, label)), shape, true);
  }

  /**
   * Declares the 64-bit parameter SEED, for a module that makes random bits. Instances that would
   * share a seed are given different ones: see {@link Instance#seed}.
   */
  public Signal seed(long fallback) {
    return seeds.declare(fallback);
  }

  /** Says how a generator's first state follows from SEED, so that no two instances share one. */
  @Internal
  public void startsFromSeed(LongFunction<?> firstState) {
    seeds.addGenerator(firstState);
  }

  /** Returns an unsigned constant. */
  public Signal constant(int width, long value) {
    return constant(Shape.unsigned(width), BigInteger.valueOf(value));
  }

  /** Returns a constant of any shape. */
  public Signal constant(Shape shape, BigInteger value) {
    return draft.constant(shape, value, "");
  }

  /** Names a value. One made only of constants and parameters becomes a localparam. */
  public Signal wire(String name, Signal value) {
    Node node = new Node.Wire(value.width(), draft.idOf(value), draft.label(name));
    return new Signal(draft, draft.add(node), value.shape(), value.fixed);
  }

  /** Declares an unsigned wire that is driven later. */
  public Wire wire(String name, int width) {
    return wire(name, Shape.unsigned(width));
  }

  /** Declares a wire that is driven later. */
  public Wire wire(String name, Shape shape) {
    return Wire.declare(draft, shape, draft.label(name));
  }

  /** Declares an unsigned register. */
  public Register register(String name, int width) {
    return register(name, Shape.unsigned(width));
  }

  /** Declares a register. */
  public Register register(String name, Shape shape) {
    return Register.declare(draft, shape, draft.label(name));
  }

  /** Returns the value one cycle later. */
  public Register delay(String name, Signal value) {
    return register(name, value.shape()).next(value);
  }

  /** Declares an unsigned register that resets to zero and whose next value depends on its own. */
  public Signal feedback(String name, int width, UnaryOperator<Signal> next) {
    Register register = register(name, width).resetTo(0);
    return register.next(next.apply(register));
  }

  /** Starts a chain of cases that each set some registers, with one for a one-bit condition. */
  public When when(Signal condition) {
    return new When(draft, condition);
  }

  /** Declares a state machine that resets to the given state. */
  public <S extends Enum<S>> StateMachine<S> stateMachine(String name, S initial) {
    return new StateMachine<>(this, name, initial);
  }

  /**
   * Starts a pipeline between two streams, and drives their handshakes. It takes a beat in each
   * cycle, and stands still while a result waits.
   */
  public Pipeline pipeline(Receiver in, Sender out) {
    return pipeline(in.valid(), in::ready, out);
  }

  /** The same for beats that logic of your own offers, given what drives their ready. */
  @Internal
  public Pipeline pipeline(Signal valid, Consumer<Signal> ready, Sender out) {
    return only(() -> new Pipeline(this, draft, valid, ready, out));
  }

  /**
   * Starts a pipeline with no handshake, for a part of a larger one. If it has registers, the
   * module gains the input {@code enable}.
   */
  public Pipeline pipeline() {
    return only(() -> new Pipeline(this, draft));
  }

  private Pipeline only(Supplier<Pipeline> start) {
    if (pipeline.isPresent()) {
      throw draft.error("it has a pipeline already; put the other into a module of its own");
    }
    pipeline = Optional.of(start.get());
    return pipeline.get();
  }

  /** Declares a RAM with one write port and any number of read ports. */
  public Memory ram(String name, Shape word, int depth) {
    return new Memory(draft, draft.label(name), word, depth, List.of());
  }

  /** Declares a ROM that holds these words. */
  public Memory rom(String name, Shape word, List<BigInteger> contents) {
    return new Memory(draft, draft.label(name), word, contents.size(), contents);
  }

  /** Places a module inside this one. */
  public Instance instance(String name, Module module) {
    return new Instance(this, draft, draft.label(name), module, seeds);
  }

  /** Declares an incoming valid/ready stream. */
  public Receiver receiver(String name) {
    return new Receiver(this, name, name + "_", true, 1);
  }

  /**
   * Starts a stream from logic of your own, with no fields yet. The valid must not wait for the
   * stream's ready, and must hold until the transfer.
   */
  public DataStream stream(String name, Signal valid) {
    draft.idOf(valid, Shape.unsigned(1), "the valid of stream '" + name + "'");
    return new DataStream(
        Handshake.watched(this, name, valid, Optional.of(wire(name + "_ready", 1)), 1), Map.of());
  }

  /** Gives the clock and the reset other names. */
  @Internal
  public ModuleBuilder clocking(Clocking names) {
    clocking = names;
    return this;
  }

  /** As {@link #receiver}, with the ports NAME_tvalid and NAME_tready. */
  @Internal
  public Receiver axiReceiver(String name) {
    return new Receiver(this, name, name + "_t", true, 1);
  }

  /** As {@link #sender}, with the ports NAME_tvalid and NAME_tready. */
  @Internal
  public Sender axiSender(String name) {
    return new Sender(this, name, name + "_t", true, 1);
  }

  /** Declares an outgoing valid/ready stream. */
  public Sender sender(String name) {
    return new Sender(this, name, name + "_", true, 1);
  }

  /** Declares an incoming stream with no ready, whose beats come in unbroken runs of a length. */
  public Receiver burstReceiver(String name, int length) {
    return new Receiver(this, name, name + "_", false, length);
  }

  /** Declares an outgoing stream with no ready, whose beats come in unbroken runs of a length. */
  public Sender burstSender(String name, int length) {
    return new Sender(this, name, name + "_", false, length);
  }

  /**
   * States that the one-bit condition is 1 at every clock edge outside a reset. Simulators check
   * that, and the prover proves it. Like the other checks, it costs no logic, but gives a module
   * clock and reset ports if it had none.
   */
  public ModuleBuilder assertThat(Signal condition, String message) {
    draft.check(Check.Kind.ASSERTION, condition, message);
    return this;
  }

  /**
   * States what this module needs from whoever drives it. Simulators check it as an assertion. The
   * prover takes it for granted in the top module, and proves it of any instance.
   */
  public ModuleBuilder assume(Signal condition, String message) {
    draft.check(Check.Kind.ASSUMPTION, condition, message);
    return this;
  }

  /** States that the condition can be 1. Simulators note when it is, and the prover finds a way. */
  public ModuleBuilder cover(Signal condition, String message) {
    draft.check(Check.Kind.COVER, condition, message);
    return this;
  }

  /**
   * Checks the design and returns it, without the logic that no output or check depends on.
   *
   * @throws ElaborationException if anything is undriven, or there is a combinational loop
   */
  public Module build() {
    Optional<Stages> stages = pipeline.map(Pipeline::placed);
    Netlist netlist = draft.finish();
    Module.Boundary boundary =
        new Module.Boundary(
            List.copyOf(ports.values()),
            Collections.unmodifiableMap(parameters),
            Map.copyOf(comments),
            channels.stream().map(Supplier::get).toList(),
            seeds.inUse(),
            netlist.isClocked(),
            netlist.isResettable(),
            clocking,
            stages);
    return new Module(draft.name, description, boundary, netlist, null);
  }

  Wire outputWire(String name) {
    Shape bit = Shape.unsigned(1);
    Wire wire = Wire.declare(draft, bit, port(name, Port.Direction.OUTPUT, bit));
    draft.outputs.put(name, wire.id);
    return wire;
  }

  /** Records a channel whose list of data ports is still growing. */
  void channel(
      String name,
      String stem,
      boolean hasReady,
      Collection<String> data,
      int burst,
      BooleanSupplier idleUnknown) {
    String location = Label.caller();
    if (burst < 1) {
      throw draft.error("a burst of '" + name + "' must have at least one beat, not " + burst);
    }
    HandshakeComments.of(stem, hasReady, burst).forEach(comments::putIfAbsent);
    channels.add(
        () ->
            new Channel(
                name,
                requireNonNull(ports.get(stem + "valid")),
                hasReady ? Optional.ofNullable(ports.get(stem + "ready")) : Optional.empty(),
                data.stream().filter(ports::containsKey).map(ports::get).toList(),
                burst,
                idleUnknown.getAsBoolean(),
                location));
  }

  private Label port(String name, Port.Direction direction, Shape shape) {
    Label label = claim("port", name);
    if (shape.width() > 0) {
      ports.put(name, new Port(name, direction, shape));
    }
    return label;
  }

  private Label claim(String kind, String name) {
    requireFixedName(kind, name);
    if (name.equals(draft.name)) {
      throw draft.error(kind + " '" + name + "' has its module's name; rename one of them");
    }
    Label label = draft.label(name);
    String first = declaredAt.putIfAbsent(name, label.location());
    if (first != null) {
      throw draft.error("'" + name + "' is declared here and at " + first + "; rename one");
    }
    if (!label.comment().isEmpty()) {
      comments.put(name, label.comment());
    }
    return label;
  }

  private void requireFixedName(String kind, String name) {
    Optional<String> problem = Names.fixedNameProblem(name);
    if (problem.isPresent()) {
      throw draft.error(kind + " '" + name + "' " + problem.get());
    }
  }
}
