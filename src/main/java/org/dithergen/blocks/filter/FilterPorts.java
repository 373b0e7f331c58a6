package org.dithergen.blocks.filter;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.common.LengthPort;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.SlotWords;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;
import org.dithergen.spec.Slots;

/** The streams of a filter or a convolution. */
public final class FilterPorts {
  final ModuleBuilder m;
  final Filter filter;
  final Stencil stencil;
  final LaneNames lanes;
  final Receiver weights;
  final Signal weight;
  final Receiver in;
  final List<Signal> samples;
  final Signal halvings;
  final Signal reload;
  final Signal last;
  final Sender out;

  /** Declares all but the results' ports. */
  public FilterPorts(ModuleBuilder m, Filter filter, Optional<Slots> slots) {
    this.m = m;
    this.filter = filter;
    stencil = filter.stencil();
    lanes = new LaneNames(filter.lanes());
    weights = m.receiver(Filter.WEIGHT);
    m.comment(
        (stencil.isOfPictures()
                ? "The weights, by output channel, input channel, row and column.\n"
                : "The weights, first that of the newest sample.\n")
            + fraction(Filter.WEIGHT, filter.weightBits()));
    weight = weights.data(Filter.WEIGHT, Shape.signed(filter.weightBits()));
    in = m.receiver("in");
    samples = lanes.each(this::sample);
    halvings = slots.map(own -> LengthPort.declare(m, in, own)).orElse(m.constant(0, 0));
    String when = stencil.inputs() == 1 ? "High" : "With a pixel's last channel: high";
    m.comment(when + " if new weights come next.");
    reload = in.data(Filter.RELOAD, 1);
    last = stencil.isOfPictures() ? lastMark(when + " if a picture ends here.") : m.constant(1, 0);
    out = m.sender("out");
  }

  /** What the block works out, for the head of its file. */
  public static String describe(Filter filter) {
    Stencil stencil = filter.stencil();
    return (stencil.isOfPictures()
            ? "Convolves pictures of %s pixels a line and %s with a %3$s x %3$s kernel, into %4$s. A pixel's results are those of the window that has it at the bottom right."
                .formatted(
                    stencil.line(),
                    Wording.count(stencil.inputs(), "channel"),
                    stencil.size(),
                    Wording.count(stencil.outputs(), "channel"))
            : "A FIR filter with %s: a result is the sum of weight k times the sample k beats before."
                .formatted(Wording.count(stencil.size(), "tap")))
        + (filter.lanes() == 1 ? "" : " Its " + filter.lanes() + " lanes share the weights.");
  }

  private Signal lastMark(String comment) {
    m.comment(comment);
    return in.data("in_last", 1);
  }

  private Signal sample(int lane) {
    String port = lanes.of("x", lane);
    String what =
        !stencil.isOfPictures()
            ? " sample. "
            : stencil.inputs() == 1
                ? " pixels, line by line. "
                : " pixels, line by line and a channel a beat. ";
    m.comment(lanes.owner(lane) + what + fraction(port, filter.width()));
    return in.data(port, Shape.signed(filter.width()));
  }

  private static String fraction(String port, int bits) {
    return "Two's complement: %s / 2^%s, in [-1, 1).".formatted(port, bits - 1);
  }

  /** Counts a pixel's channels, and returns when its last is taken. */
  Signal pixelEnds(Signal taken) {
    return m.wire(
        "starts", taken.and(ModuloCounter.count(m, "in_channel", stencil.inputs(), taken).last()));
  }

  /** A word with a sample for each lane, the first lowest. */
  static Signal packed(List<Signal> samples) {
    return SlotWords.of(samples.size(), samples::get).asUnsigned();
  }

  /** Undoes that. */
  List<Signal> unpacked(String name, Signal word) {
    return lanes.each(
        lane ->
            m.wire(
                lanes.of(name, lane),
                word.slice(lane * filter.width(), filter.width()).asSigned()));
  }

  /**
   * Declares the results' ports.
   *
   * @param one the code of 1
   */
  void send(List<Signal> sums, long one, Signal endsPicture) {
    for (int lane = 0; lane < sums.size(); lane++) {
      String port = lanes.of("result", lane);
      m.comment(
          "%s sum%s. Two's complement: %s / %s."
              .formatted(
                  lanes.owner(lane),
                  stencil.outputs() == 1 ? "" : "s, an output channel a beat",
                  port,
                  one));
      out.data(port, sums.get(lane));
    }
    if (stencil.isOfPictures()) {
      m.comment("High with a picture's last result.");
      out.data("out_last", endsPicture);
    }
  }
}
