package org.dithergen.blocks.axis;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.RegisterQueue;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Clocking;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.Groups;
import org.dithergen.spec.Precision;

/**
 * Puts a block behind AXI4-Stream ports. The block takes a beat in the very cycle in which the top
 * does, and a result passes straight out, so latency, rate and the entropy port's timing are its
 * own.
 */
public final class AxiStreamTop {
  private static final int MOST_LISTED = 3;

  /** The operations that a block which gathers may store, besides those in its pipeline. */
  private static final int STORED = 2;

  private final ModuleBuilder m;
  private final Module block;
  private final AxiLayout layout;
  private final Instance core;

  /** An input's ports. */
  private record Inlet(AxiStream stream, Receiver ports, Signal last, Signal user) {}

  private AxiStreamTop(Module block, AxiLayout layout) {
    this.block = block;
    this.layout = layout;
    m =
        new ModuleBuilder(block.name() + "_axis")
            .clocking(Clocking.AXI)
            .describe(
                block.description()
                    + "\nThis top has AXI4-Stream ports, and no path from an input to an output within a cycle.");
    m.section("The block");
    core = m.instance("core", block);
  }

  /**
   * Builds the top.
   *
   * @param seed the default of the block's SEED, if it has one
   */
  public static Module around(Blueprint block, AxiLayout layout, long seed) {
    return new AxiStreamTop(block.module(), layout).build(block.latency(), block.interval(), seed);
  }

  private Module build(int latency, int interval, long seed) {
    List<Inlet> inlets = layout.inputs().stream().map(this::inlet).toList();
    passOn(seed);
    Sender out = m.axiSender(layout.output().name());
    Channel inner = layout.output().inner();
    Signal valid = core.output(inner.valid().name());
    Wire ready = m.wire("result_ready", 1);
    core.connect(inner.ready().orElseThrow().name(), ready);
    Optional<Signal> ownLast = layout.output().ownLast().map(port -> core.output(port.name()));

    m.section("Take beats in");
    Signal running =
        m.comment("Keeps the inputs shut during a reset.")
            .delay("running", m.constant(1, 1))
            .resetTo(0);
    Signal marks = m.constant(layout.carriesLast() || ownLast.isPresent() ? 0 : 1, 0);
    for (Inlet inlet : inlets) {
      Signal own = concat(inlet.user, inlet.last.low(layout.carriesLast() ? 1 : 0));
      if (own.width() == 0 || !isMain(inlet.stream)) {
        admit(inlet, running);
        continue;
      }
      m.section(
          "Keep each operation's "
              + (layout.carriesLast()
                  ? "tlast" + (layout.userBits() > 0 ? " and tuser" : "")
                  : "tuser")
              + " until its results leave");
      Signal done = m.wire("results_end", valid.and(ready).and(ownLast.orElse(m.constant(1, 1))));
      // With a skid buffer, results leave by registers alone, so their place can be taken at once.
      int underWay =
          (needsSkid() ? latency - 1 : latency) / interval
              + (layout.groups().isPresent() ? STORED + 1 : 1);
      RegisterQueue queue =
          RegisterQueue.place(m, "marks", underWay, operationEnds(inlet), own, done);
      marks = queue.head();
      m.section("Take beats in");
      admit(
          inlet,
          m.wire(
              "admits",
              running.and(needsSkid() ? queue.full().not().or(done) : queue.full().not())));
    }

    m.section("Send results out");
    Signal last = ownLast.isPresent() ? ownLast.get() : marks.bit(0);
    List<Signal> parts = new ArrayList<>(List.of(marks.high(layout.userBits()), last));
    layout
        .output()
        .slices()
        .forEach(slice -> parts.add(2, core.output(slice.port().name()).asUnsigned()));
    send(out, valid, ready, m.wire("beat", concat(parts)));
    return m.build();
  }

  /** Whether the block's ready for results reaches one of its outputs within a cycle. */
  private boolean needsSkid() {
    String ready = layout.output().inner().ready().orElseThrow().name();
    return block.ports().stream()
        .anyMatch(port -> !port.isInput() && block.inputsReaching(port.name()).contains(ready));
  }

  private boolean isMain(AxiStream stream) {
    return stream.equals(layout.inputs().get(layout.inputs().size() - 1));
  }

  private Inlet inlet(AxiStream stream) {
    Receiver in = m.axiReceiver(stream.name());
    m.comment(contents(stream) + (isPadded(stream) ? "\nThe other bits are ignored." : ""));
    Signal data = in.data(stream.tdata(), stream.dataBits());
    m.comment(
        stream
            .ownLast()
            .map(port -> block.comment(port.name()))
            .orElse(
                isMain(stream) && layout.carriesLast()
                    ? "Leaves with this beat's result."
                    : "Ignored."));
    Signal last = in.data(stream.tlast(), 1);
    m.comment(
        !isMain(stream)
            ? "Ignored."
            : layout.groups().isPresent()
                ? "That of an operation's last beat leaves with each of its results."
                : "Leaves with this beat's result.");
    Signal user = in.data(stream.tuser(), layout.userBits());
    for (AxiStream.Slice slice : stream.slices()) {
      Signal bits = data.slice(slice.lsb(), slice.port().width());
      core.connect(slice.port().name(), slice.port().shape().isSigned() ? bits.asSigned() : bits);
    }
    stream.ownLast().ifPresent(port -> core.connect(port.name(), last));
    return new Inlet(stream, in, last, user);
  }

  /** The seed and the entropy port, which belong to no stream. */
  private void passOn(long seed) {
    block
        .parameters()
        .forEach(
            (name, shape) ->
                core.parameter(
                    name,
                    m.comment(block.comment(name))
                        .parameter(name, shape, shape.wrap(BigInteger.valueOf(seed)))));
    block
        .port(Randomness.PORT)
        .ifPresent(
            port ->
                core.connect(
                    port.name(),
                    m.comment(block.comment(port.name())).input(port.name(), port.shape())));
  }

  private void admit(Inlet inlet, Signal open) {
    Channel inner = inlet.stream.inner();
    core.connect(inner.valid().name(), inlet.ports.valid().and(open));
    inlet.ports.ready(core.output(inner.ready().orElseThrow().name()).and(open));
  }

  /** High as the last beat that leads to some results is taken. */
  private Signal operationEnds(Inlet inlet) {
    Signal accept = m.wire("accept", inlet.ports.fire());
    if (layout.groups().isEmpty()) {
      return accept;
    }
    Groups groups = layout.groups().get();
    Register beats =
        m.comment("How many this operation has so far.")
            .register("beats", Precision.indexBits(groups.beats()))
            .resetTo(0);
    Signal full = beats.eq(Constants.named(m, "last_beat", "", beats, groups.beats() - 1L));
    Signal ends = m.wire("ends", groups.lastEndsEarly() ? full.or(inlet.last) : full);
    beats.nextWhen(
        accept, mux(ends, beats.constant(0), beats.add(Math.min(1, groups.beats() - 1))));
    return m.wire("operation_ends", accept.and(ends));
  }

  /** Given tuser, tlast and the data side by side, with no padding. */
  private void send(Sender out, Signal valid, Wire ready, Signal beat) {
    Signal shown = beat;
    if (needsSkid()) {
      m.comment(
          "A skid buffer: it catches a result that is not taken, so that the block sees a register as its ready.");
      Register caught = m.register("skid_valid", 1).resetTo(0);
      Signal offered = m.wire("offered", caught.or(valid));
      caught.next(offered.and(out.ready().not()));
      ready.drive(caught.not());
      shown =
          m.wire(
              "shown", mux(caught, m.register("skid", beat.width()).nextWhen(ready, beat), beat));
      out.valid(offered);
    } else {
      ready.drive(out.ready());
      out.valid(valid);
    }
    AxiStream stream = layout.output();
    List<Signal> padded = new ArrayList<>();
    int lsb = 0;
    for (AxiStream.Slice slice : stream.slices()) {
      Signal bits = shown.slice(lsb, slice.port().width());
      Signal field =
          m.wire(slice.port().name(), slice.port().shape().isSigned() ? bits.asSigned() : bits);
      padded.add(0, field.extend(slice.padded()).asUnsigned());
      lsb += bits.width();
    }
    boolean signed = stream.slices().get(0).port().shape().isSigned();
    m.comment(
        contents(stream)
            + (isPadded(stream)
                ? "\nPadded to whole bytes with " + (signed ? "the sign." : "zeros.")
                : ""));
    out.data(stream.tdata(), concat(padded));
    m.comment(
        stream
            .ownLast()
            .map(port -> block.comment(port.name()))
            .orElse(layout.carriesLast() ? "As it came with the operands." : "Always low."));
    out.data(stream.tlast(), shown.bit(lsb));
    m.comment(
        layout.groups().isPresent()
            ? "As it came with the operation's last beat."
            : "As it came with the operands.");
    out.data(stream.tuser(), shown.high(layout.userBits()));
  }

  private static boolean isPadded(AxiStream stream) {
    return stream.slices().stream().anyMatch(slice -> slice.padded() > slice.port().width());
  }

  /** Such as "x in [11:0], y in [27:16]." */
  private static String contents(AxiStream stream) {
    List<String> places =
        stream.slices().stream()
            .map(
                slice ->
                    "%s in [%d:%d]"
                        .formatted(
                            slice.port().name(),
                            slice.lsb() + slice.port().width() - 1,
                            slice.lsb()))
            .toList();
    return "The block's "
        + (places.size() <= MOST_LISTED
            ? String.join(", ", places)
            : places.get(0)
                + ", "
                + places.get(1)
                + ", and so on to "
                + places.get(places.size() - 1))
        + ".";
  }
}
