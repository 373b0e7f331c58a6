package org.dithergen.blocks.filter;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.signal.Stencil;

/**
 * What filters that work through a sum term by term have in common: the handshakes, the weights in
 * a RAM, and the samples in another. One sum is under way at a time, and then waits where it was
 * made.
 */
final class SerialEngine {
  final FilterPorts ports;

  /** High in the first cycle of a sum, in which its first weight is read. */
  final Signal begins;

  /** To be driven: moves every stage on to the next term. */
  final Wire advance;

  /** What a sum's second cycle has of its first term, and so on. */
  final Signal weight;

  final TermMarks term;
  final SampleRing ring;
  final Signal halvings;

  private final ModuleBuilder m;
  private final Register valid;
  private final Signal leaves;
  private final Signal endsPicture;

  /** Given the form in which it is to store a weight. */
  SerialEngine(FilterPorts ports, UnaryOperator<Signal> stored) {
    this.ports = ports;
    m = ports.m;
    Stencil stencil = ports.stencil;
    m.section("Take weights, and then samples");
    Register loading = m.register("loading", 1).resetTo(1);
    Register open = m.register("open", 1).resetTo(0);
    ports.weights.ready(loading);
    ports.in.ready(open);
    Signal weightTaken = m.wire("weight_taken", ports.weights.fire());
    Signal taken = m.wire("sample_taken", ports.in.fire());
    Signal starts = ports.pixelEnds(taken);
    Signal reload = m.register("reload_held", 1).nextWhen(open, ports.reload);
    Signal last = m.register("last_held", 1).resetTo(0).nextWhen(open, ports.last);
    halvings = m.register("halvings_held", ports.halvings.width()).nextWhen(open, ports.halvings);
    valid = m.register("summed", 1).resetTo(0);
    leaves = m.wire("result_taken", ports.out.valid(valid).fire());

    m.section("Go through the weights");
    advance = m.comment("Moves every stage on to the next term.").wire("advance", 1);
    Register fetching = m.register("fetching", 1).resetTo(0);
    Signal fetches = m.wire("fetches", advance.and(fetching));
    WeightWalk walk = new WeightWalk(m, stencil, m.wire("next_weight", weightTaken.or(fetches)));
    Signal loaded = m.wire("loaded", weightTaken.and(walk.allEnd));
    m.comment("The last result of these samples leaves.");
    Signal done = m.wire("done", leaves.and(walk.firstSum));
    Signal again = m.wire("sum_starts", starts.or(leaves.and(walk.firstSum.not())));
    loading.next(done.and(reload).or(loading.and(loaded.not())));
    open.next(loaded.or(done.and(reload.not())).or(open.and(starts.not())));
    fetching.next(again.or(fetching.and(advance.and(walk.sumEnds).not())));
    begins = m.delay("begins", again).resetTo(0);
    endsPicture = last.and(walk.firstSum);
    Signal word = stored.apply(ports.weight);
    Memory ram = m.ram("weights", word.shape(), stencil.weights());
    ram.write(weightTaken, walk.address, word);
    weight = ram.read("weight_word", advance.and(loading.not()), walk.address);
    Optional<PicturePlace> place =
        stencil.isOfPictures()
            ? Optional.of(PicturePlace.follow(m, stencil, done, last))
            : Optional.empty();
    term = walk.marks(fetching, place).later(m, "fetched", advance);

    m.section("Keep the latest samples");
    ring = new SampleRing(ports, open, taken, begins);
  }

  /** High from when a result leaves until so many cycles after the next sum begins. */
  Signal clears(int delay) {
    Signal begun = Delays.flag(m, "begun", begins, delay, m.constant(1, 1));
    m.comment("Holds the sums at 0 until nothing from before this one is on its way to them.");
    Register clears = m.register("clears", 1).resetTo(1);
    return clears.next(leaves.or(clears.and(begun.not())));
  }

  /** The blueprint's timing, given the cycles from a sum's start to its result. */
  Blueprint timed(int cycles, List<Blueprint.Draw> draws) {
    int beats = ports.stencil.inputs() - 1;
    return new Blueprint(
        m.build(), beats + cycles, beats + ports.stencil.outputs() * cycles + 1, draws);
  }

  /**
   * Hands the sums over.
   *
   * @param ended high in the cycle before they are complete
   * @param one the code of 1
   */
  void send(Signal ended, List<Signal> sums, long one) {
    m.section("Hand the result over");
    valid.next(ended.or(valid.and(ports.out.ready().not())));
    ports.send(sums, one, endsPicture);
  }
}
