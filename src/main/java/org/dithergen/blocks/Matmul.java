package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Generator;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Tiling;
import org.dithergen.spec.Variant;

/**
 * A matrix engine with k-bit multipliers. It takes a right matrix column by column (right_valid,
 * right_ready, right), then left rows (left_valid, left_ready, left) until one ends with left_last
 * high, then a right matrix again. Each left row gives a row of sums (out_valid, out_ready, result,
 * out_last). An operation, for {@link #latency} and {@link #interval}, is a left row.
 */
public final class Matmul extends BlockBuilder {
  private final MatmulSpec spec;

  /** Describes an engine. */
  public Matmul(MatmulSpec spec) {
    this.spec = spec;
  }

  /** The two factors of one multiplier. */
  private record Factors(Signal left, Signal right) {}

  @Override
  Blueprint elaborate() {
    Tiling tiling = spec.tiling();
    ModuleBuilder m = new ModuleBuilder("matmul").describe(description());
    Randomness random = new Randomness(m, Entropy.LFSR, spec.seed(), spec.lfsrBits());
    Wire rowDone = m.wire("row_done", 1);
    MatrixStore store = new MatrixStore(m, spec, random, rowDone);
    m.comment(
        "Low while finished sums wait for the output registers: all that follows the RAMs holds.");
    Wire moves = m.wire("moves", 1);

    Signal reads = m.wire("reads", store.hasRow.and(moves));
    Walk step = Walk.count(m, "step", tiling.steps(), reads);
    Walk address = Walk.count(m, "read_address", tiling.groups() * tiling.steps(), reads);
    Walk group = Walk.count(m, "group", tiling.groups(), reads.and(step.last()));
    rowDone.drive(reads.and(step.last()).and(group.last()));
    List<Signal> left =
        store.readLeft(moves, m.feedback("half_read", 1, side -> side.xor(rowDone)), step.value());
    List<Signal> right = store.readRight(moves, address.value());
    Signal valid = Delays.flag(m, "read_valid", store.hasRow, 1, moves);
    Signal lastStep = Delays.data(m, "read_last", step.last(), 1, moves);
    List<Factors> factors = round(m, random, left, right, moves, valid.and(moves), lastStep);

    int depth = spec.variant().roundsRightOnce() ? 0 : Rounders.depth(spec.right());
    lastStep = Delays.data(m, "last_step", lastStep, depth + 1, moves);
    Signal lastGroup = Delays.data(m, "last_group", group.last(), depth + 2, moves);
    List<Signal> products = multiply(m, factors, moves, lastStep, lastGroup);

    valid = Delays.flag(m, "valid", valid, depth + 2, moves);
    lastStep = Delays.data(m, "product_last", lastStep, 1, moves);
    Signal adds = m.wire("adds", valid.and(moves));
    Signal first = m.register("product_first", 1).resetTo(1).nextWhen(adds, lastStep);
    List<Signal> sums = new ArrayList<>();
    for (int lane = 0; lane < tiling.across(); lane++) {
      Register sum = m.register("sum" + lane, products.get(0).shape());
      Signal terms =
          Sums.tree(
              products.subList(lane * tiling.along(), (lane + 1) * tiling.along()), Signal::add);
      sums.add(sum.nextWhen(adds, mux(first, sum.constant(0), sum).add(terms)));
    }
    Signal finished = Delays.flag(m, "finished", valid.and(lastStep), 1, moves);
    moves.drive(send(m, sums, finished, Delays.data(m, "sum_last_group", lastGroup, 2, moves)));

    List<Blueprint.Draw> draws = random.finish();
    int arrival = spec.inner() + store.leftDelay;
    return new Blueprint(
        m.build(),
        arrival + tiling.steps() + depth + 4,
        Math.max(tiling.rowCycles(), arrival),
        draws);
  }

  private String description() {
    return ("Multiplies rows of %s elements by a %s x %s matrix, which comes first and column by column."
            + " An element X stands for X / 2^%s, which is rounded to 0..%s. Scheme: %s, %s.\nA result is the sum of %s.")
        .formatted(
            spec.inner(),
            spec.inner(),
            spec.columns(),
            spec.width() - spec.bits(),
            spec.levels(),
            spec.scheme().name().toLowerCase(Locale.ROOT),
            spec.variant().name().toLowerCase(Locale.ROOT).replace('_', '-'),
            spec.signed()
                ? "(2a - %s) * (2b - %s)".formatted(spec.levels(), spec.levels())
                : "a * b");
  }

  /**
   * Rounds what was stored unrounded. Each sum has its own offsets, and each product its own words.
   */
  private List<Factors> round(
      ModuleBuilder m,
      Randomness random,
      List<Signal> left,
      List<Signal> right,
      Signal moves,
      Signal take,
      Signal last) {
    int along = left.size();
    List<Factors> factors = new ArrayList<>();
    if (spec.variant().roundsRightOnce()) {
      right.forEach(word -> factors.add(new Factors(left.get(factors.size() % along), word)));
      return factors;
    }
    boolean both = spec.variant() == Variant.PER_PRODUCT;
    RounderSpec rounder = spec.right();
    Module datapath = Rounders.datapath(rounder);
    Signal restart = along == 1 ? m.constant(1, 0) : last;
    List<Factors> positions = new ArrayList<>();
    List<Signal> waited = new ArrayList<>();
    for (int term = 0; term < along; term++) {
      positions.add(
          new Factors(
              Rounders.position(m, "left_position" + term, spec.left(), term, along, take, restart)
                  .value(),
              Rounders.position(m, "right_position" + term, rounder, term, along, take, restart)
                  .value()));
      waited.add(
          Delays.data(
              m, "left_word" + term + "_held", left.get(term), Rounders.depth(rounder), moves));
    }
    Randomness.Tap perSum = random.stream(Generator.Rate.FRAME, 0, take.and(last), 0, 1);
    Randomness.Tap perProduct = random.stream(Generator.Rate.PULSE, 0, take, 0, 1);
    for (int sum = 0; sum < right.size() / along; sum++) {
      Signal leftOffset = perSum.take("left_offset" + sum, both ? rounder.offsetBits() : 0);
      Signal rightOffset = perSum.take("right_offset" + sum, rounder.offsetBits());
      for (int term = 0; term < along; term++) {
        int lane = factors.size();
        Signal a = waited.get(term);
        if (both) {
          Signal word = perProduct.take("left_random" + lane, rounder.sampleBits());
          a =
              Rounders.place(
                  m,
                  "left" + lane,
                  datapath,
                  moves,
                  left.get(term),
                  positions.get(term).left,
                  leftOffset,
                  word);
        }
        Signal word = perProduct.take("right_random" + lane, rounder.sampleBits());
        factors.add(
            new Factors(
                a,
                Rounders.place(
                    m,
                    "right" + lane,
                    datapath,
                    moves,
                    right.get(lane),
                    positions.get(term).right,
                    rightOffset,
                    word)));
      }
    }
    return factors;
  }

  /** The products two moves later, as wide as a sum. A lane past the matrix's edge gives 0. */
  private List<Signal> multiply(
      ModuleBuilder m, List<Factors> factors, Signal moves, Signal lastStep, Signal lastGroup) {
    Tiling tiling = spec.tiling();
    int sumBits =
        Shape.bitsFor((long) spec.inner() * spec.levels() * spec.levels())
            + (spec.signed() ? 1 : 0);
    List<Signal> products = new ArrayList<>();
    for (Factors pair : factors) {
      int lane = products.size();
      Signal a = level(m.register("a" + lane, spec.bits()).nextWhen(moves, pair.left));
      Signal b = level(m.register("b" + lane, spec.bits()).nextWhen(moves, pair.right));
      Signal idle = m.constant(1, 0);
      if (lane % tiling.along() > (spec.inner() - 1) % tiling.along()) {
        idle = idle.or(lastStep);
      }
      if (lane / tiling.along() > (spec.columns() - 1) % tiling.across()) {
        idle = idle.or(lastGroup);
      }
      Signal full = a.multiply(b);
      Signal product = full.low(Math.min(sumBits, full.width()));
      product =
          m.register("product" + lane, product.width())
              .nextWhen(moves, mux(idle, product.constant(0), product));
      products.add((spec.signed() ? product.asSigned() : product).extend(sumBits));
    }
    return products;
  }

  /** 2a - M is a with its top bit inverted and a 1 appended. */
  private Signal level(Signal a) {
    return spec.signed()
        ? concat(a.msb().not(), a.low(a.width() - 1), a.msb().constant(1)).asSigned()
        : a;
  }

  /** Sends finished sums one a cycle, and returns whether the lanes may move on. */
  private Signal send(ModuleBuilder m, List<Signal> sums, Signal finished, Signal lastGroup) {
    Sender out = m.sender("out");
    Register pending = m.register("pending", Shape.bitsFor(sums.size())).resetTo(0);
    Signal room = m.wire("room", pending.eq(0).or(pending.eq(1).and(out.ready())));
    Signal load = m.wire("load", finished.and(room));
    Signal shifts = m.wire("shifts", load.or(out.fire()));
    Signal count =
        mux(
            lastGroup,
            pending.constant((spec.columns() - 1L) % sums.size() + 1),
            pending.constant(sums.size()));
    pending.nextWhen(shifts, mux(load, count, pending.subtract(1)));
    Signal head =
        m.register("queue" + (sums.size() - 1), sums.get(0).shape())
            .resetTo(0)
            .nextWhen(load, sums.get(sums.size() - 1));
    for (int lane = sums.size() - 2; lane >= 0; lane--) {
      head =
          m.register("queue" + lane, head.shape())
              .resetTo(0)
              .nextWhen(shifts, mux(load, sums.get(lane), head));
    }
    Signal endsRow = m.register("ends_row", 1).resetTo(0).nextWhen(load, lastGroup);
    out.valid(pending.any()).data("result", head).data("out_last", endsRow.and(pending.eq(1)));
    return finished.not().or(room);
  }
}
