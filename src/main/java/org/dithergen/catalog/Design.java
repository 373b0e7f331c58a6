package org.dithergen.catalog;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.catalog.contract.Invariants;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.RoundingJob;
import org.dithergen.catalog.contract.RunClaim;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verilog.Reset;
import org.jspecify.annotations.Nullable;

/** A block with every parameter chosen: its hardware, its model, and what it promises. */
public final class Design {
  private final Block block;
  private final Settings given;
  private final Settings resolved;
  private final Settings unstated;
  private final Map<String, String> idle;
  private final String name;
  private final Reset reset;
  private final Contract contract;
  private final Optional<RandomBits> randomBits;
  private final Parameters.Interface ports;
  private final int userBits;
  private @Nullable PortMap portMap;
  private @Nullable Module module;

  Design(Block block, Settings given) {
    Choices choices = new Choices(given);
    this.block = block;
    this.given = given;
    this.contract = block.definition().define(choices);
    this.ports = choices.getAdded(Parameters.INTERFACE, Parameters.Interface.NATIVE);
    this.userBits =
        choices.getAdded(
            Parameters.USER_BITS,
            ports == Parameters.Interface.AXIS && contract.protocol().marksFirst() ? 1 : 0);
    if (ports == Parameters.Interface.AXIS) {
      AxiPorts.check(block.name(), contract.protocol(), userBits);
    } else if (userBits != 0) {
      throw new SpecException(
          "--user-bits sizes the tuser of AXI4-Stream; add --interface axis, or drop it");
    }
    this.reset = choices.reset(ports);
    this.name = choices.moduleName(block.name());
    this.resolved = choices.resolved();
    this.unstated = choices.unstated();
    this.idle = choices.idle();
    this.randomBits = choices.declaredRandomBits();
    if (randomBits().reseeds()) {
      SeedPorts.check(contract.protocol());
    }
  }

  public Block block() {
    return block;
  }

  /** As {@link #settings}, and with the defaults that a manifest leaves out. */
  Settings allSettings() {
    return resolved.orElse(unstated);
  }

  /** The parameters that make this design, defaults included, as a manifest records them. */
  public Settings settings() {
    return resolved;
  }

  public String name() {
    return name;
  }

  public Reset reset() {
    return reset;
  }

  /** The same design with one parameter changed. */
  public <T> Design with(Parameter<T> parameter, T value) {
    return block.design(given.with(parameter, value));
  }

  /** The hardware, elaborated at the first call. */
  public synchronized Module module() {
    if (module == null) {
      Module built =
          randomBits().reseeds()
              ? SeedPorts.around(portMap(), protocol(), blueprint())
              : portMap().top();
      Optional<String> problem = built.nameProblem(name);
      if (problem.isPresent()) {
        throw new SpecException("the name " + Spelling.quoted(name) + " " + problem.get());
      }

      module = built.named(name);
    }
    return module;
  }

  /** How operations lie on the top's ports. */
  public synchronized PortMap portMap() {
    if (portMap == null) {
      protocol().requireMatch(blueprint().module());
      portMap =
          switch (ports) {
            case NATIVE -> new NativePorts(blueprint().module());
            case AXIS -> new AxiPorts(blueprint(), protocol(), userBits);
          };
    }
    return portMap;
  }

  /** A stream's fields, as the ports that they are without an AXI4-Stream top. */
  public List<Port> fields(PortStream stream) {
    return stream.fields().stream()
        .map(field -> blueprint().module().port(field.port()).orElseThrow())
        .toList();
  }

  /** The name of the top's clock port. */
  public String clockPort() {
    return module().clocking().clock();
  }

  public String resetPort() {
    return reset.port(module());
  }

  /** How many ports the block has of its own, which is a fair guide to its size. */
  public int ownPorts() {
    return blueprint().module().ports().size();
  }

  /** The block without any top around it. Its timing is the top's too. */
  public Blueprint blueprint() {
    return contract.hardware().blueprint(randomBits().reseeds());
  }

  /** The streams of the operands. */
  public List<Channel> inputs() {
    return module().channels().subList(0, protocol().inputs().size());
  }

  /** The stream on which it takes seeds, if it has one. */
  public Optional<Channel> seedStream() {
    return module().channels().stream().skip(protocol().streams().size()).findFirst();
  }

  /** Every block has one stream out. */
  public Channel output() {
    return module().channels().stream()
        .filter(channel -> !channel.isInput())
        .findFirst()
        .orElseThrow();
  }

  public Protocol protocol() {
    return contract.protocol();
  }

  public Behaviour behaviour() {
    return contract.behaviour();
  }

  /** The behaviour of a block that turns numbers into numbers. */
  public Optional<Calculation> calculation() {
    return contract.calculation();
  }

  /** The same, for a command that needs one. */
  public Calculation calculation(String command) {
    return calculation()
        .orElseThrow(
            () ->
                new SpecException(
                    command
                        + " needs a block that turns operands into a number, such as multiplier or rounder; "
                        + block.name()
                        + " is not one"));
  }

  /** What a block that turns samples into results does. */
  public Conversion conversion() {
    return ((RoundingJob.OfSamples) behaviour().roundingJob().orElseThrow()).conversion();
  }

  /** The model as it stands after a reset, with the design's own generators. */
  public Behaviour.Reference reference() {
    return behaviour().reference(randomBits().supply());
  }

  public long seed() {
    return randomBits().seed();
  }

  public RandomBits randomBits() {
    return randomBits.orElse(RandomBits.USUAL);
  }

  /**
   * The LFSRs of the hardware, first those that draw least often, and of those the narrowest; none
   * if it has an entropy port.
   */
  public List<Generator> generators() {
    return Stream.of(Generator.Rate.values())
        .flatMap(
            rate ->
                blueprint().draws().stream()
                    .filter(draw -> draw.rate() == rate)
                    .flatMap(this::generators)
                    .sorted(Comparator.comparingInt(Generator::bits)))
        .toList();
  }

  private Stream<Generator> generators(Blueprint.Draw draw) {
    return hasEntropyPort()
        ? Stream.empty()
        : Generator.of(draw.stream(), draw.bits(), draw.rate(), draw.lfsrBits()).stream();
  }

  /** The most times that a generator goes round its sequence of bits in so many operations. */
  public double laps(long operations) {
    return operations
        * mostOfAnyGenerator(
            generator -> Math.scalb((double) generator.bits(), -generator.degree()));
  }

  /**
   * The operations after which the first of the generators repeats its draws; infinite if there is
   * none.
   */
  public double period() {
    return 1 / mostOfAnyGenerator(generator -> 1 / (Math.scalb(1.0, generator.degree()) - 1));
  }

  /** Given what one draw uses up of a generator, the most that one operation does. */
  private double mostOfAnyGenerator(ToDoubleFunction<Generator> ofDraw) {
    return blueprint().draws().stream()
        .flatMapToDouble(
            draw ->
                generators(draw)
                    .mapToDouble(ofDraw)
                    .map(
                        share ->
                            share * draw.perCycle() * behaviour().draws(draw.rate(), blueprint())))
        .max()
        .orElse(0);
  }

  public boolean hasEntropyPort() {
    return randomBits().entropy() == Entropy.PORT;
  }

  /** The input for the user's own random bits, if the design has one. */
  public Optional<Port> entropyPort() {
    return hasEntropyPort() ? module().port(Randomness.PORT) : Optional.empty();
  }

  /** The same design with its random bits, if it can have any, coming from a port. */
  public Design withEntropyPort() {
    return randomBits.isPresent()
        ? block.design(given.without(Parameters.RESEED).with(Parameters.ENTROPY, Entropy.PORT))
        : this;
  }

  /** Why running every entropy word would not give the exact bias. */
  public Optional<String> biasObstacle() {
    return contract.biasObstacle();
  }

  /** Absent for a block that makes no error. */
  public Optional<Bounds> bounds() {
    return contract.bounds();
  }

  public Map<String, Double> operatorBiases() {
    return contract.operatorBiases();
  }

  public Optional<Contract.Frames> frames() {
    return contract.frames();
  }

  public Optional<Claim> claim() {
    return contract.claim();
  }

  public Optional<RunClaim> runClaim() {
    return contract.runClaim();
  }

  public Optional<GroupClaim> groupClaim() {
    return contract.groupClaim();
  }

  public Optional<Invariants> invariants() {
    return contract.invariants();
  }

  /** Markdown for the datasheet; often empty. */
  public String notes() {
    return contract.notes().get();
  }

  /** How a command line asks for it. */
  public Invocation invocation() {
    return new Invocation(this, given, idle);
  }
}
