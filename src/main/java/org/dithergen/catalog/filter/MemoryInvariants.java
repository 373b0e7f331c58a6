package org.dithergen.catalog.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;

/**
 * The invariants of a filter's two RAMs: each term gets the weight and the sample that {@link
 * GivenTerms} pairs in it.
 */
final class MemoryInvariants {
  private final EngineInvariants engine;
  private final ModuleBuilder m;
  private final Filter filter;
  private final Stencil stencil;
  private final Ghost.TurnState turns;
  private final GivenTerms given;
  private final Signal head;

  /** The word of the ring at the address. */
  private final Signal read;

  /** How many samples have come, up to the span. */
  private final Register written;

  MemoryInvariants(EngineInvariants engine) {
    this.engine = engine;
    m = engine.ghost.m();
    filter = engine.design.filter();
    stencil = filter.stencil();
    turns = engine.ghost.turns();
    given = new GivenTerms(m, filter, turns);
    head = engine.inner("head", Math.max(1, Precision.indexBits(stencil.span())));
    written = m.register("written", head.width() + 2).resetTo(0);
    written.nextWhen(turns.rows().taken().and(written.lt(stencil.span())), written.add(1));
    read = Claim.lookUp(address().low(head.width()), this::word);
    weights();
    samples();
    if (stencil.isOfPictures()) {
      pictures();
    } else {
      signals();
    }
  }

  /** That of a stage's term. */
  Signal weight(int stage) {
    return Claim.lookUp(
        engine.ghost.resultBeat(),
        sum ->
            engine.ofTerm(
                stage,
                term ->
                    given.weights.get(
                        Math.min(sum, stencil.outputs() - 1) * stencil.terms() + term)));
  }

  /** That of the term whose sample is read. */
  Signal sample(int lane) {
    return mux(counts(), ofLane(read, lane), 0);
  }

  private void weights() {
    Signal stored = m.constant(1, 1);
    for (int index = 0; index < stencil.weights(); index++) {
      Signal isDue = engine.flag("loading").and(turns.first().place().le(index));
      Signal word =
          engine.inner(
              stencil.weights() == 1 ? "weights" : "weights[" + index + "]", filter.weightBits());
      stored = stored.and(isDue.or(word.asSigned().eq(given.weights.get(index))));
    }
    m.assertThat(stored, "the RAM has the weights that were given");
    engine.whenever(
        engine.hasTerm(1),
        engine.inner("weight_word", filter.weightBits()).asSigned().eq(weight(1)),
        "a term has its weight");
  }

  /** The prover picks one word of the ring, so what holds of that one holds of all. */
  private void samples() {
    Register age = m.register("picked_age", head.width());
    age.nextWhen(turns.rows().taken(), age.add(1));
    Signal place = head.subtract(1).subtract(age);
    Signal picked = m.delay("picked_word", place);
    engine.whenever(
        written.any(), picked.eq(place), "the picked word grows older with each sample");
    Signal isKept = age.extend(written.width()).lt(written);
    Signal isRead = engine.hasTerm(2).and(age.eq(age(age.width())));
    engine.whenever(
        engine.hasTerm(2),
        isRead.eq(address().low(head.width()).eq(picked)),
        "a word is read for the term of its age");
    Signal word = Claim.lookUp(picked, this::word);
    for (int lane = 0; lane < filter.lanes(); lane++) {
      List<Signal> ago = given.samples.get(lane);
      Signal sample = ofLane(word, lane);
      engine.whenever(
          isKept,
          sample.eq(Claim.lookUp(age, beats -> ago.get(Math.min(beats, ago.size() - 1)))),
          "the ring has the latest samples, up to its head");
      engine.whenever(
          isRead,
          mux(counts(), sample, 0).eq(engine.ofTerm(2, given.window(lane)::get)),
          "a term is given its sample");
      Signal zeros = written.le(stencil.span());
      for (int beats = 0; beats < ago.size(); beats++) {
        zeros = zeros.and(written.gt(beats).or(ago.get(beats).eq(0)));
      }
      m.assertThat(zeros, "samples from before the reset are 0");
    }
  }

  private Signal word(int index) {
    return engine.inner("samples[" + index + "]", filter.width() * filter.lanes());
  }

  private Signal ofLane(Signal word, int lane) {
    return word.slice(lane * filter.width(), filter.width()).asSigned();
  }

  private Signal address() {
    return engine.inner("sample_address", head.width() + (stencil.isOfPictures() ? 0 : 1));
  }

  /** Whether the sample at that address counts. */
  private Signal counts() {
    return stencil.isOfPictures()
        ? engine.flag("sized_inside")
        : engine.flag("filled").or(address().msb().not());
  }

  /** Whether the address is that of the third stage's term, or will be that of the first term. */
  private Signal addresses(int from) {
    return engine.working.and(engine.moves.ge(from)).and(engine.moves.lt(stencil.terms() + 2L));
  }

  private Signal age(int width) {
    return engine.ofTerm(2, term -> m.constant(width, given.age(term)));
  }

  private void signals() {
    m.assertThat(
        mux(
                engine.flag("filled"),
                written.eq(stencil.span()),
                written.eq(least(head.extend(written.width()))))
            .and(engine.busy.not().or(written.any())),
        "the block knows which words have been written");
    int width = head.width() + 1;
    engine.whenever(
        addresses(0),
        address().eq(head.subtract(1).extend(width).subtract(age(width))),
        "the samples are read back from the newest");
  }

  /** No more than the span. */
  private Signal least(Signal count) {
    return mux(count.lt(stencil.span()), count, stencil.span());
  }

  private void pictures() {
    int side = stencil.size();
    GivenTerms.Place latest = given.latest;
    Signal pixels =
        Claim.wide(latest.row())
            .multiplyWrapping(stencil.line())
            .add(Claim.wide(latest.column()))
            .add(1);
    Signal beats =
        mux(given.ended, 0, pixels.multiplyWrapping(stencil.inputs()))
            .add(Claim.wide(turns.rows().place()));
    m.assertThat(
        latest
            .row()
            .lt(side)
            .and(latest.column().lt(stencil.line()))
            .and(
                Claim.wide(written)
                    .ge(least(mux(engine.busy, pixels.multiplyWrapping(stencil.inputs()), beats)))),
        "a picture's samples have been written");
    engine.whenever(
        addresses(1),
        address().eq(head.subtract(1).subtract(age(head.width()))),
        "the samples are read through the window");
    for (int stage = 1; stage <= 2; stage++) {
      String name = engine.marked.get(stage - 1);
      engine.whenever(
          engine.hasTerm(stage),
          engine
              .flag(name + "_inside")
              .eq(engine.ofTerm(stage, term -> given.inside(term, latest)))
              .and(engine.flag(name + "_row_ends").eq(endsEvery(stage, side)))
              .and(engine.flag(name + "_channel_ends").eq(endsEvery(stage, side * side))),
          "a term knows its place in the window");
    }
    if (side > 1) {
      Signal row = mux(engine.busy, latest.row(), given.next.row());
      Signal column = mux(engine.busy, latest.column(), given.next.column());
      m.assertThat(
          Claim.wide(engine.inner("pixel", Precision.indexBits(stencil.line())))
              .eq(Claim.wide(column))
              .and(margin("above", row))
              .and(margin("beside", column))
              .and(engine.busy.not().or(engine.flag("last_held").eq(given.ended))),
          "the block knows the pixel's place");
    }
  }

  private Signal endsEvery(int stage, int terms) {
    return engine.ofTerm(stage, term -> m.constant(1, (term + 1) % terms == 0 ? 1 : 0));
  }

  /** That a register has the rows or columns of the window that lie outside the picture. */
  private Signal margin(String name, Signal place) {
    Signal outside = Claim.wide(engine.inner(name, Precision.indexBits(stencil.size())));
    Signal lacking = outside.constant(stencil.size() - 1L).subtract(Claim.wide(place));
    return outside.eq(mux(lacking.lt(0), 0, lacking));
  }
}
