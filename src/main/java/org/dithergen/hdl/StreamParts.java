package org.dithergen.hdl;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The modules behind {@link DataStream}'s parts. Each sees a beat as one word, and has the streams
 * in and out, which are numbered where there are several.
 */
final class StreamParts {
  static final String IN_DATA = "in_data";
  static final String OUT_DATA = "out_data";

  /** A queue of more words than this is a RAM. */
  private static final int MOST_IN_REGISTERS = 4;

  private StreamParts() {}

  private static Signal word(ModuleBuilder m, Receiver in, String port, int width) {
    m.comment("The beat's fields side by side, the first lowest.");
    return in.data(port, width);
  }

  private static void show(ModuleBuilder m, Sender out, String comment, Signal word) {
    m.comment(comment);
    out.data(OUT_DATA, word);
  }

  static Module stage(int width) {
    ModuleBuilder m =
        new ModuleBuilder("stage")
            .describe("A register stage: valid and data leave a cycle later, from registers.");
    Receiver in = m.receiver("in");
    Signal data = word(m, in, IN_DATA, width);
    Sender out = m.sender("out");
    OutputStage stage = new OutputStage(m, out, "The stage is empty, or its beat is leaving.");
    in.ready(stage.enable());
    stage.fill(in.valid());
    show(
        m,
        out,
        "The beat that was taken last.",
        m.register(OUT_DATA, width).nextWhen(stage.enable(), data));
    return m.build();
  }

  static Module skid(int width) {
    ModuleBuilder m =
        new ModuleBuilder("skid")
            .describe(
                "A skid buffer: it catches a beat that is not taken, so that in_ready comes from a register.");
    Receiver in = m.receiver("in");
    Signal data = word(m, in, IN_DATA, width);
    Sender out = m.sender("out");
    Register caught = m.comment("High while a beat waits here.").register("caught", 1).resetTo(0);
    Signal offered = m.wire("offered", caught.or(in.valid()));
    caught.next(offered.and(out.ready().not()));
    in.ready(caught.not());
    out.valid(offered);
    show(
        m,
        out,
        "The beat that waits, or else the one on offer.",
        mux(caught, m.register("kept", width).nextWhen(caught.not(), data), data));
    return m.build();
  }

  static Module fifo(int width, int depth) {
    ModuleBuilder m =
        new ModuleBuilder("fifo" + depth)
            .describe(
                "A first-in, first-out queue of %s beats. No input reaches an output within a cycle."
                    .formatted(depth));
    Receiver in = m.receiver("in");
    Signal data = word(m, in, IN_DATA, width);
    Sender out = m.sender("out");
    Signal push = m.wire("push", in.fire());
    show(
        m,
        out,
        "The oldest beat.",
        depth <= MOST_IN_REGISTERS
            ? inRegisters(m, in, out, depth, push, data)
            : inRam(m, in, out, depth, push, data));
    return m.build();
  }

  private static Signal inRegisters(
      ModuleBuilder m, Receiver in, Sender out, int depth, Signal push, Signal data) {
    RegisterQueue queue =
        RegisterQueue.place(m, "word", depth, push, data, m.wire("pop", out.fire()));
    in.ready(queue.full().not());
    out.valid(queue.count().any());
    return queue.head();
  }

  private static Signal inRam(
      ModuleBuilder m, Receiver in, Sender out, int depth, Signal push, Signal data) {
    m.comment(
        "One word stays free, so none is read as it is written; the read port's register holds the last beat.");
    RingBuffer ring = new RingBuffer(m, "ring", data.width(), depth);
    Signal stored = m.wire("stored", ring.readAddress().ne(ring.writeAddress()));
    in.ready(m.wire("next_write_address", ring.after(ring.writeAddress())).ne(ring.readAddress()));
    ring.write(push, data);
    OutputStage head =
        new OutputStage(m, out, "The read port's register is empty, or its beat is leaving.");
    head.fill(stored);
    return ring.read(head.enable().and(stored));
  }

  /** The handshakes alone: the data goes to every way as it is. */
  static Module fork(int ways) {
    ModuleBuilder m =
        new ModuleBuilder("fork" + ways)
            .describe(
                "Offers each beat to %s ways, and takes it once all have. Each may take it in another cycle."
                    .formatted(ways));
    Receiver in = m.receiver("in");
    Signal accept = m.wire("accept", in.fire());
    List<Signal> served = new ArrayList<>();
    for (int way = 0; way < ways; way++) {
      Sender out = m.sender("out" + way);
      Register sent =
          m.comment("Way " + way + " has taken the beat on offer.")
              .register("sent" + way, 1)
              .resetTo(0);
      out.valid(in.valid().and(sent.not()));
      served.add(m.wire("served" + way, sent.or(out.ready())));
      sent.when(accept, 0).when(out.fire(), 1).otherwiseHold();
    }
    in.ready(served.stream().reduce(Signal::and).orElseThrow());
    return m.build();
  }

  static Module merge(int width, int ways) {
    ModuleBuilder m =
        new ModuleBuilder("merge" + ways)
            .describe(
                "Passes on the beats of %s streams, which take turns while several offer one."
                    .formatted(ways));
    List<Receiver> inputs = new ArrayList<>();
    List<Signal> words = new ArrayList<>();
    for (int way = 0; way < ways; way++) {
      inputs.add(m.receiver("in" + way));
      words.add(word(m, inputs.get(way), "in" + way + "_data", width));
    }
    Sender out = m.sender("out");
    m.comment(
        "Where the search for an offer starts. It stays on a beat that waits, so the choice holds.");
    Register turn = m.register("turn", Shape.bitsFor(ways - 1L)).resetTo(0);
    Signal first = turn;
    for (int way = ways - 1; way >= 0; way--) {
      first = mux(inputs.get(way).valid(), turn.constant(way), first);
    }
    Signal choice = m.wire("first_offer", first);
    for (int way = ways - 1; way >= 0; way--) {
      choice = mux(inputs.get(way).valid().and(turn.le(way)), turn.constant(way), choice);
    }
    Signal chosen =
        m.comment("The first offer from the turn on, or else the first of all.")
            .wire("chosen", choice);
    Signal offered =
        m.wire("offered", inputs.stream().map(Receiver::valid).reduce(Signal::or).orElseThrow());
    turn.when(
            offered.and(out.ready()),
            m.wire("following", CompoundOperators.following(chosen, ways)))
        .otherwise(chosen);
    for (int way = 0; way < ways; way++) {
      inputs.get(way).ready(out.ready().and(chosen.eq(way)));
    }
    out.valid(offered);
    show(m, out, "The chosen stream's beat.", pick(chosen, words));
    return m.build();
  }

  static Module pack(int width, int lanes) {
    ModuleBuilder m =
        new ModuleBuilder("pack" + lanes).describe("Gathers %s beats into one.".formatted(lanes));
    Receiver in = m.receiver("in");
    Signal data = word(m, in, IN_DATA, width);
    Sender out = m.sender("out");
    Register gathered =
        m.comment("How many lanes are filled.")
            .register("gathered", Shape.bitsFor(lanes))
            .resetTo(0);
    Signal full = m.wire("full", gathered.eq(lanes));
    in.ready(full.not().or(out.ready()));
    out.valid(full);
    Signal accept = m.wire("accept", in.fire());
    gathered
        .when(out.fire(), accept.extend(gathered.width()))
        .when(accept, gathered.add(1))
        .otherwiseHold();
    Register all = m.register(OUT_DATA, width * lanes);
    show(
        m,
        out,
        "The beats side by side, the first lowest.",
        all.nextWhen(accept, concat(data, all.high(width * (lanes - 1)))));
    return m.build();
  }

  static Module unpack(int width, int lanes) {
    ModuleBuilder m =
        new ModuleBuilder("unpack" + lanes)
            .describe(
                "Sends the %s lanes of a beat one by one. It keeps them itself, so that their sender can gather the next."
                    .formatted(lanes));
    Receiver in = m.receiver("in");
    m.comment("The lanes side by side, the first lowest.");
    Signal data = in.data(IN_DATA, width * lanes);
    Sender out = m.sender("out");
    Register left =
        m.comment("How many lanes are still to leave.")
            .register("left", Shape.bitsFor(lanes))
            .resetTo(0);
    in.ready(left.eq(0).or(left.eq(1).and(out.ready())));
    out.valid(left.any());
    Signal accept = m.wire("accept", in.fire());
    Signal sent = m.wire("sent", out.fire());
    left.when(accept, lanes).when(sent, left.subtract(1)).otherwiseHold();
    Register kept = m.register("kept", data.width());
    kept.when(accept, data)
        .when(sent, concat(kept.high(width), kept.high(width * (lanes - 1))))
        .otherwiseHold();
    show(m, out, "One lane.", kept.low(width));
    return m.build();
  }

  private static Signal pick(Signal index, List<Signal> words) {
    Cases cases = Cases.of(index);
    IntStream.range(0, words.size() - 1).forEach(each -> cases.when(each, words.get(each)));
    return cases.otherwise(words.get(words.size() - 1));
  }
}
