package org.dithergen.blocks.top;

import static org.dithergen.hdl.Signal.concat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.blocks.common.OperationEnds;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Clocking;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.RegisterQueue;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Groups;
import org.jspecify.annotations.Nullable;

/**
 * Puts a module behind AXI4-Stream ports, with a skid buffer or a register stage wherever a path
 * would run from an input to a stream's output within a cycle. A block needs at most a skid buffer
 * for its results, so latency, rate and the entropy port's timing are its own.
 */
public final class AxiStreamTop {
  private static final int MOST_LISTED = 3;

  private static final String MARKS = "marks";

  private final ModuleBuilder m;
  private final Module block;
  private final AxiLayout layout;
  private final Instance core;

  /** High as the block gives an operation's last result. */
  private @Nullable Signal resultsEnd;

  /** An input's ports. */
  private record Inlet(AxiStream stream, Receiver ports, Signal data, Signal last, Signal user) {}

  private AxiStreamTop(Module block, AxiLayout layout) {
    this.block = block;
    this.layout = layout;
    m =
        new ModuleBuilder("dithergen_axis")
            .clocking(Clocking.AXI)
            .describe(
                (block.description()
                        + "\nThis top has AXI4-Stream ports, and no path from an input to "
                        + (block.plainPorts().stream().allMatch(Port::isInput)
                            ? "an output"
                            : "one of them")
                        + " within a cycle.")
                    .strip());
    m.section("The block");
    core = m.instance("core", block);
  }

  /** Builds the top. */
  public static Module around(Module block, AxiLayout layout) {
    return new AxiStreamTop(block, layout).build();
  }

  private Module build() {
    List<Inlet> inlets = layout.inputs().stream().map(this::inlet).toList();
    passOn();
    m.section("Take beats in");
    Signal running =
        m.comment("Keeps the streams shut during a reset.")
            .delay("running", m.constant(1, 1))
            .resetTo(0);
    Signal marks = m.constant(0, 0);
    for (Inlet inlet : inlets) {
      Signal own = concat(inlet.user, inlet.last.low(layout.carriesLast() ? 1 : 0));
      Signal open = running;
      if (own.width() > 0 && isMain(inlet.stream)) {
        RegisterQueue queue = keep(inlet, own);
        marks = queue.head();
        m.section("Take beats in");
        open =
            m.wire(
                "admits",
                running.and(
                    needsSkid(layout.output())
                        ? queue.full().not().or(resultsEnd())
                        : queue.full().not()));
      }
      admit(inlet, open);
    }
    m.section("Send results out");
    for (AxiStream stream : layout.outputs()) {
      DataStream results = core.stream(stream.inner().name());
      // A reset brings a block's valid low by itself.
      send(
          stream,
          layout.marks().isPresent() ? results.with(MARKS, marks) : results,
          layout.marks().isPresent() ? m.constant(1, 1) : running);
    }
    return m.build();
  }

  private RegisterQueue keep(Inlet inlet, Signal marks) {
    m.section(
        "Keep each operation's "
            + (layout.carriesLast()
                ? "tlast" + (layout.userBits() > 0 ? " and tuser" : "")
                : "tuser")
            + " until its results leave");
    int underWay = layout.queueDepth(needsSkid(layout.output()));
    return RegisterQueue.place(
        m, MARKS, underWay, operationEnds(inlet), marks, m.wire("results_end", resultsEnd()));
  }

  private Signal resultsEnd() {
    if (resultsEnd == null) {
      AxiStream out = layout.output();
      resultsEnd =
          OperationEnds.ofResults(
              m,
              layout.groups(),
              core.stream(out.inner().name()).fire(),
              out.ownLast()
                  .filter(port -> !layout.carriesLast())
                  .map(port -> core.output(port.name())));
    }
    return resultsEnd;
  }

  /** Whether one of some inputs may reach one of some outputs within a cycle. */
  private boolean leads(Predicate<String> input, Stream<Port> outputs) {
    return block.containsOutsideVerilog()
        || outputs.anyMatch(port -> block.inputsReaching(port.name()).stream().anyMatch(input));
  }

  /** Whether an output's ready reaches any of the module's outputs. */
  private boolean needsSkid(AxiStream output) {
    return leads(
        ready(output).name()::equals, block.ports().stream().filter(port -> !port.isInput()));
  }

  /** Whether an input that no skid buffer cuts off reaches one of these ports. */
  private boolean isExposed(Stream<Port> outputs) {
    return leads(
        input -> layout.outputs().stream().noneMatch(stream -> ready(stream).name().equals(input)),
        outputs);
  }

  private static Port ready(AxiStream stream) {
    return stream.inner().ready().orElseThrow();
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
            .map(this::meaning)
            .orElse(
                isMain(stream) && layout.carriesLast()
                    ? "Leaves with this beat's result."
                    : "Ignored."));
    Signal last = in.data(stream.tlast(), 1);
    m.comment(
        stream.ownFirst().map(port -> "Bit 0: " + meaning(port) + " ").orElse("")
            + (!isMain(stream)
                ? "Ignored."
                : layout.groups().isPresent()
                    ? "That of an operation's last beat leaves with each of its results."
                    : "Leaves with this beat's result."));
    return new Inlet(stream, in, data, last, in.data(stream.tuser(), layout.userBits()));
  }

  private String meaning(Port last) {
    return StringUtils.defaultIfEmpty(
        block.comment(last.name()), "The block's " + last.name() + ".");
  }

  /** The parameters, and the ports that belong to no stream. */
  private void passOn() {
    PassedOn.parameters(m, core, block);
    for (Port port : block.plainPorts()) {
      m.comment(block.comment(port.name()));
      if (port.isInput()) {
        core.connect(port.name(), m.input(port.name(), port.shape()));
      } else {
        m.output(port.name(), core.output(port.name()));
      }
    }
  }

  private void admit(Inlet inlet, Signal open) {
    AxiStream stream = inlet.stream;
    String name = stream.inner().name();
    DataStream beats = m.stream("core_" + name, inlet.ports.valid().and(open));
    for (AxiStream.Slice slice : stream.slices()) {
      Signal bits = inlet.data.slice(slice.lsb(), slice.port().width());
      beats =
          beats.with(slice.port().name(), slice.port().shape().isSigned() ? bits.asSigned() : bits);
    }
    if (stream.ownLast().isPresent()) {
      beats = beats.with(stream.ownLast().get().name(), inlet.last);
    }
    if (stream.ownFirst().isPresent()) {
      beats = beats.with(stream.ownFirst().get().name(), inlet.user.bit(0));
    }
    inlet.ports.ready(beats.ready().and(open));
    core.connect(name, isExposed(Stream.of(ready(stream))) ? beats.skid(name + "_skid") : beats);
  }

  /** High as the last beat that leads to some results is taken. */
  private Signal operationEnds(Inlet inlet) {
    Signal accept = m.wire("accept", inlet.ports.fire());
    if (layout.groups().isEmpty()) {
      return accept;
    }
    Groups groups = layout.groups().get();
    return m.wire(
        "operation_ends",
        accept.and(OperationEnds.count(m, "", groups, accept, inlet.last).last()));
  }

  private void send(AxiStream stream, DataStream results, Signal open) {
    Channel inner = stream.inner();
    DataStream late = needsSkid(stream) ? results.skid(inner.name() + "_skid") : results;
    if (isExposed(Stream.concat(Stream.of(inner.valid()), inner.data().stream()))) {
      late = late.stage(inner.name() + "_stage");
    }
    DataStream shown = late;
    Sender out = m.axiSender(stream.name()).valid(shown.valid().and(open));
    shown.ready(out.ready().and(open));
    List<Signal> padded = new ArrayList<>(List.of(m.constant(0, 0)));
    for (AxiStream.Slice slice : stream.slices()) {
      padded.add(0, shown.data(slice.port().name()).extend(slice.padded()).asUnsigned());
    }
    m.comment(contents(stream) + padding(stream));
    out.data(stream.tdata(), concat(padded));
    Signal marks = layout.marks().isPresent() ? shown.data(MARKS) : m.constant(0, 0);
    m.comment(
        layout.carriesLast()
            ? "As it came with the operands."
            : stream.ownLast().map(this::meaning).orElse("Always low."));
    out.data(
        stream.tlast(),
        layout.carriesLast()
            ? marks.bit(0)
            : stream
                .ownLast()
                .map(port -> shown.data(port.name()))
                .orElseGet(() -> m.constant(1, 0)));
    m.comment(
        layout.groups().isPresent()
            ? "As it came with the operation's last beat."
            : "As it came with the operands.");
    out.data(stream.tuser(), marks.high(layout.userBits()));
  }

  private static boolean isPadded(AxiStream stream) {
    return stream.slices().stream().anyMatch(slice -> slice.padded() > slice.port().width());
  }

  private static String padding(AxiStream stream) {
    List<String> fills =
        stream.slices().stream()
            .map(slice -> slice.port().shape().isSigned() ? "the sign" : "zeros")
            .distinct()
            .toList();
    return isPadded(stream)
        ? "\nEach field is padded to whole bytes with "
            + (fills.size() == 1 ? fills.get(0) : "its sign if it has one, or else zeros")
            + "."
        : "";
  }

  /** Such as "x in [11:0], y in [27:16]." */
  private static String contents(AxiStream stream) {
    List<String> places =
        stream.slices().stream()
            .map(
                slice ->
                    "%s in [%s:%s]"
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
