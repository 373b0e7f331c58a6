package org.dithergen.blocks.top;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.OperationEnds;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.random.SeedLoader;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Groups;

/**
 * Gives a block the stream on which it takes a seed. While one is offered, no operation starts.
 * Once the last result has left, the seed is loaded, and only then taken. So each operation lies
 * wholly before its transfer, or wholly after.
 */
public final class SeedTop {
  /** The names of that stream among a block's own ports, and among AXI4-Stream ones. */
  public static final String STREAM = "seed";

  public static final String AXI_STREAM = "s_axis_seed";

  /** The instance that is the block. */
  public static final String CORE = "block";

  /** The operations that may wait in a block or its top, besides those in its pipeline. */
  private static final int MOST_WAITING = 5;

  private final ModuleBuilder m = new ModuleBuilder("dithergen_seeded");
  private final Module block;
  private final boolean axi;
  private final Instance core;
  private final Register closing;

  /**
   * How the beats on one of the block's streams make up operations.
   *
   * @param groups present where an operation has several beats in
   * @param last the port that marks an operation's last beat, if there is one
   */
  public record Framing(Channel channel, Optional<Groups> groups, Optional<Port> last) {}

  /** What is known of an input's operations. */
  private record Arrivals(Signal partway, Signal ends) {}

  private SeedTop(Module block, boolean axi) {
    this.block = block;
    this.axi = axi;
    m.clocking(block.clocking())
        .describe(block.description() + "\nThis top takes a new seed between two operations.");
    m.section("The block");
    core = m.instance(CORE, axi ? block.named("axis") : block);
    closing =
        m.comment("A seed is on offer, so no operation may start.")
            .register("closing", 1)
            .resetTo(0);
  }

  /**
   * Builds the top.
   *
   * @param block has the ports for a {@link SeedLoader}
   * @param inputs the last is the one whose operations lead to results
   */
  public static Module around(
      Module block, boolean axi, List<Framing> inputs, Framing output, Blueprint timing) {
    return new SeedTop(block, axi).build(inputs, output, timing);
  }

  /** Of the count of the operations that are under way. */
  public static int countBits(Blueprint timing) {
    return Shape.bitsFor(timing.latency() / timing.interval() + (long) MOST_WAITING);
  }

  private Module build(List<Framing> inputs, Framing output, Blueprint timing) {
    PassedOn.parameters(m, core, block);
    m.section("Let no operation start while a seed waits");
    List<Arrivals> arrivals = inputs.stream().map(this::admit).toList();
    m.section("Wait for the last result");
    Signal idle =
        arrivals.isEmpty()
            ? stopSource(output.channel())
            : drained(arrivals, output, countBits(timing));

    m.section("Load the seed, and then take it");
    Receiver in = axi ? m.axiReceiver(AXI_STREAM) : m.receiver(STREAM);
    m.comment("Any number. What is taken after it depends on no earlier seed or draw.");
    Signal seed = in.data(axi ? AXI_STREAM + "_tdata" : STREAM, Long.SIZE);
    SeedLoader loader = SeedLoader.place(m, seed, closing, idle);
    in.ready(loader.done());
    closing.next(in.valid().and(loader.done().not()));
    core.connect(Randomness.LOADING, loader.loading()).connect(Randomness.HASH, loader.hash());
    return m.build();
  }

  private Arrivals admit(Framing input) {
    Channel channel = input.channel();
    String name = channel.name();
    Receiver in =
        axi
            ? m.axiReceiver(name)
            : channel.ready().isPresent()
                ? m.receiver(name)
                : m.burstReceiver(name, channel.burst());
    Signal last = m.constant(1, 0);
    for (Port port : channel.data()) {
      m.comment(block.comment(port.name()));
      Signal value = in.data(port.name(), port.shape());
      core.connect(port.name(), value);
      last = input.last().equals(Optional.of(port)) ? value : last;
    }
    Signal taken = m.wire(name + "_taken", in.fire());
    Arrivals arrivals = arrivals(input, taken, last);
    Signal open =
        channel.ready().isPresent()
            ? m.wire(name + "_open", closing.not().or(arrivals.partway))
            : m.constant(1, 1);
    core.connect(channel.valid().name(), in.valid().and(open));
    channel.ready().ifPresent(ready -> in.ready(core.output(ready.name()).and(open)));
    return arrivals;
  }

  private Arrivals arrivals(Framing input, Signal taken, Signal last) {
    String prefix = input.channel().name() + "_";
    if (input.groups().isEmpty() && input.channel().burst() == 1) {
      return new Arrivals(m.constant(1, 0), taken);
    }
    Signal ends =
        input
            .groups()
            .map(groups -> OperationEnds.count(m, prefix, groups, taken, last).last())
            .orElse(last);
    return new Arrivals(
        m.register(prefix + "partway", 1).resetTo(0).nextWhen(taken, ends.not()), taken.and(ends));
  }

  private Signal drained(List<Arrivals> arrivals, Framing output, int countBits) {
    Sender out = send(output.channel(), m.constant(1, 1));
    Signal ends =
        OperationEnds.ofResults(
            m, output.groups(), out.fire(), output.last().map(port -> core.output(port.name())));
    Signal starts = arrivals.get(arrivals.size() - 1).ends;
    Register count =
        m.comment("Operations whose results have not all left.")
            .register("under_way", countBits)
            .resetTo(0);
    Signal leaves = m.wire("results_end", ends);
    count.nextWhen(starts.xor(leaves), mux(leaves, count.subtract(1), count.add(1)));
    return m.wire(
        "idle", arrivals.stream().map(Arrivals::partway).reduce(count.any(), Signal::or).not());
  }

  /** A block with no input has a word on offer, which may not be withdrawn. */
  private Signal stopSource(Channel channel) {
    Register waiting = m.register("word_waits", 1).resetTo(0);
    Signal open = m.wire("open", closing.not().or(waiting));
    Sender out = send(channel, open);
    return waiting.next(core.output(channel.valid().name()).and(open).and(out.ready().not())).not();
  }

  private Sender send(Channel channel, Signal open) {
    String name = channel.name();
    Sender out =
        axi
            ? m.axiSender(name)
            : channel.ready().isPresent() ? m.sender(name) : m.burstSender(name, channel.burst());
    out.valid(core.output(channel.valid().name()).and(open));
    channel.ready().ifPresent(ready -> core.connect(ready.name(), out.ready().and(open)));
    for (Port port : channel.data()) {
      m.comment(block.comment(port.name()));
      out.data(port.name(), core.output(port.name()));
    }
    return out;
  }
}
