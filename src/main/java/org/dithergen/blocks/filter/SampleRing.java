package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.Stencil;

/**
 * The latest samples of all lanes in one RAM: a filter's delay line, or a picture's line buffers.
 */
final class SampleRing {
  private final FilterPorts ports;
  private final ModuleBuilder m;
  private final Stencil stencil;
  private final Signal open;
  private final Signal taken;
  private final Signal begins;
  private final Memory ram;
  private final Register head;

  /**
   * A term's samples.
   *
   * @param count in the cycle of the read, whether they count; if not, they may be anything
   * @param samples from the cycle after it
   */
  record Read(Signal count, List<Signal> samples) {}

  /** Given when it is open to samples, when it takes one, and the first cycle of each sum. */
  SampleRing(FilterPorts ports, Signal open, Signal taken, Signal begins) {
    this.ports = ports;
    this.open = open;
    this.taken = taken;
    this.begins = begins;
    m = ports.m;
    stencil = ports.stencil;
    Signal word = FilterPorts.packed(ports.samples);
    int bits = Math.max(1, Precision.indexBits(stencil.span()));
    ram = m.ram("samples", word.shape(), 1 << bits);
    head = m.comment("Where the next sample goes.").register("head", bits).resetTo(0);
    head.nextWhen(taken, head.add(1));
    ram.write(taken, head, word);
  }

  /** Reads for the terms of one stage, from a sum's second cycle on. Call it once. */
  Read read(TermMarks term, Signal advance) {
    m.comment("Never with a write, which spares synthesis the logic for a collision.");
    Signal reads = m.wire("reads_samples", advance.and(open.not()));
    Signal moves = advance.and(term.valid());
    Signal address;
    Signal count;
    if (stencil.isOfPictures()) {
      address = throughWindow(term, moves);
      count = term.inside();
    } else {
      m.comment("Goes back from the newest sample. Its top bit is set once it has passed word 0.");
      Register back = m.register("sample_address", head.width() + 1);
      back.when(taken, head.extend(back.width())).when(moves, back.subtract(1)).otherwiseHold();
      Register filled = m.comment("Every word has been written.").register("filled", 1).resetTo(0);
      filled.next(filled.or(taken.and(head.all())));
      address = back.low(head.width());
      count = filled.or(back.msb().not());
    }
    return new Read(
        m.wire("term_counts", term.valid().and(count)),
        ports.unpacked("sample", ram.read("sample_word", reads, address)));
  }

  private Signal throughWindow(TermMarks term, Signal moves) {
    Register address = m.register("sample_address", head.width());
    long line = (long) stencil.line() * stencil.inputs();
    long row = (stencil.size() - 1L) * stencil.inputs();
    Signal step =
        mux(
            term.channelEnds(),
            distance("to_next_channel", 1L + stencil.inputs() - stencil.span()),
            mux(
                term.rowEnds(),
                distance("to_next_row", line - row),
                distance("to_next_column", stencil.inputs())));
    address
        .when(begins, head.add(distance("to_first_term", -stencil.span())))
        .when(moves, address.add(m.wire("sample_step", step)))
        .otherwiseHold();
    return address;
  }

  private Signal distance(String name, long words) {
    return Constants.named(
        m,
        name,
        words < 0 ? words + ", round the ring." : "",
        head,
        Math.floorMod(words, 1L << head.width()));
  }
}
