package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.stream.Lags.Timed;
import org.dithergen.expr.Curve;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.StreamSpec;

/**
 * De Casteljau's lattice. A slot passes one node in each row, and moves on by one place where that
 * node's frame of x has a one; it ends at a coefficient, whose pulse it takes. Every node has its
 * own spread frame, which moves only when a slot passes, so the mean count is exactly N times the
 * polynomial.
 */
public final class Lattice {
  private final StreamSpec spec;
  private final Curve curve;
  private final FrameSchedule schedule;
  private final Lags lags;

  public Lattice(StreamSpec spec, Curve curve, FrameSchedule schedule, boolean pipelined) {
    this.spec = spec;
    this.curve = curve;
    this.schedule = schedule;
    this.lags = new Lags(schedule.stage(0), pipelined);
  }

  /** Given what its names start with, and the operand's distance from the start of the domain. */
  public PulseStream place(String prefix, Signal share) {
    int segmentBits = Precision.indexBits(curve.segments());
    Signal within =
        segmentBits == 0
            ? share
            : schedule
                .m
                .comment("Where the operand lies within its segment.")
                .wire(prefix + "offset", share.shiftLeft(segmentBits));
    List<FrameSchedule.Operand> coefficients =
        IntStream.rangeClosed(0, curve.degree())
            .mapToObj(index -> coefficient(prefix + "c" + index, index, share.high(segmentBits)))
            .toList();
    FrameSchedule.Operand x = schedule.operand(prefix + "x", within, spec);
    List<Timed> passes = List.of(lags.everySlot());
    for (int row = 0; row < curve.degree(); row++) {
      passes =
          below(
              prefix + "node" + row,
              prefix + (row + 1 == curve.degree() ? "uses_c" : "passes" + (row + 1) + "_"),
              x,
              passes);
    }
    List<Timed> taken = new ArrayList<>();
    for (Timed used : passes) {
      String name = prefix + "c" + taken.size();
      taken.add(
          lags.both(name + "_taken", used, frame(name, coefficients.get(taken.size()), used)));
    }
    Timed pulse =
        lags.wire(
            prefix + "landed",
            taken.stream().map(Timed::signal).reduce(Signal::or).orElseThrow(),
            Lags.latest(taken));
    return lags.registered(prefix + "pulse", pulse);
  }

  /** Where a slot is in the next row, given where it is in this one. */
  private List<Timed> below(String row, String next, FrameSchedule.Operand x, List<Timed> passes) {
    List<Timed> ones =
        IntStream.range(0, passes.size())
            .mapToObj(place -> frame(row + "_" + place, x, passes.get(place)))
            .toList();
    int lag = Lags.latest(ones);
    List<Timed> reached = new ArrayList<>();
    Signal fromLeft = schedule.m.constant(1, 0);
    for (int place = 0; place < passes.size(); place++) {
      Signal here = lags.at(passes.get(place), lag);
      reached.add(
          lags.wire(next + place, fromLeft.or(here.and(ones.get(place).signal().not())), lag));
      fromLeft = here.and(ones.get(place).signal());
    }
    reached.add(lags.wire(next + passes.size(), fromLeft, lag));
    return reached;
  }

  private Timed frame(String name, FrameSchedule.Operand operand, Timed used) {
    return lags.leaf(
        name,
        Encoders.whereUsed(schedule, name, operand, Format.SPREAD, used.signal()),
        !spec.scheme().hasIndependentPulses(),
        used);
  }

  private FrameSchedule.Operand coefficient(String name, int index, Signal segment) {
    StreamSpec own = Curve.coefficientSpec(spec);
    if (curve.segments() == 1) {
      return schedule.constant(name, curve.code(0, index), own);
    }
    ModuleBuilder m = schedule.m;
    List<Signal> choices =
        IntStream.range(0, curve.segments())
            .mapToObj(
                each ->
                    Constants.named(
                        m,
                        name + "_in_segment" + each,
                        "",
                        m.constant(own.width(), 0),
                        curve.code(each, index)))
            .toList();
    for (int bit = 0; bit < segment.width(); bit++) {
      List<Signal> pairs = choices;
      int level = bit;
      choices =
          IntStream.range(0, pairs.size() / 2)
              .mapToObj(
                  pair ->
                      m.wire(
                          pairs.size() == 2 ? name : name + "_by_bit" + level + "_" + pair,
                          mux(segment.bit(level), pairs.get(2 * pair + 1), pairs.get(2 * pair))))
              .toList();
    }
    return schedule.operand(name, choices.get(0), own);
  }
}
