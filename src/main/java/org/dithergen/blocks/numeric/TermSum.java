package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/**
 * The sum of two terms. The one with the greater exponent <i>leads</i>, and the other is shifted
 * right beside it. Bits that leave the adder are ORed into its last, which lies so far down that
 * every rounding goes as it would for the true sum.
 */
final class TermSum {
  /** Two carry chains of so many bits together take no longer than the other stages. */
  private static final int MOST_CARRIES_A_STAGE = 36;

  private final ModuleBuilder m;
  private final Pipeline pipeline;
  private final String prefix;
  private final SeenBits need;
  private final Term wide;
  private final Term narrow;

  /** The adder's bits, without its carry. */
  private final int width;

  private TermSum(
      ModuleBuilder m, Pipeline pipeline, String prefix, Term x, Term y, SeenBits need) {
    this.m = m;
    this.pipeline = pipeline;
    this.prefix = prefix;
    this.need = need;
    wide = x.width() >= y.width() ? x : y;
    narrow = x.width() >= y.width() ? y : x;
    width = Math.max(widthWhereLeading(wide, narrow), widthWhereLeading(narrow, wide));
  }

  /** With as much of the sum as a rounding needs, normalised. */
  static Unrounded forRounding(ModuleBuilder m, Pipeline pipeline, Term x, Term y, SeenBits need) {
    TermSum sum = new TermSum(m, pipeline, "", x, y, need);
    int longest =
        Math.max(sum.cancelling(sum.wide, sum.narrow), sum.cancelling(sum.narrow, sum.wide));
    return new Shifter(m, pipeline).normalise(sum.place(), need, Math.min(sum.width, longest));
  }

  /** With every bit, however far apart the exponents can be. */
  static Term whole(ModuleBuilder m, Pipeline pipeline, String name, Term x, Term y) {
    Unrounded sum = new TermSum(m, pipeline, name + "_", x, y, SeenBits.ALL).place();
    pipeline.cut();
    return new Term(
        name,
        sum,
        m.wire(name + "_zero", sum.significand().eq(0).and(sum.specials().notFinite().not())),
        sum.significand().width() - 1);
  }

  /** The bits that both terms lie within, wherever more than one leading bit can cancel. */
  private int cancelling(Term leader, Term other) {
    return Math.max(leader.width(), leader.slack(need.floor()) + 1 + other.width());
  }

  private int widthWhereLeading(Term leader, Term other) {
    int seen = Math.max(leader.width(), leader.slack(need.floor()) + need.bits()) + 1;
    int all = Math.max(leader.width(), farthest(leader, other) + other.width());
    return Math.min(all, Math.max(seen, cancelling(leader, other)));
  }

  private static int farthest(Term leader, Term other) {
    return Math.max(0, leader.exponent().greatest() - other.exponent().least());
  }

  /** Whether a term that is 0 could push bits of the other out of sight, if it led. */
  private boolean yields(Term term) {
    return term.leadingZeros() > 0 || term.exponent().least() > need.floor();
  }

  private Unrounded place() {
    m.section("Compare the exponents");
    Unrounded.Specials own = wide.number().specials();
    Unrounded.Specials other = narrow.number().specials();
    Signal opposed = wide.sign().xor(narrow.sign());
    Unrounded.Specials specials = own.plus(m, prefix, other, opposed);
    Signal subtracts = m.wire(prefix + "subtracts", opposed.and(specials.notFinite().not()));

    int bias = narrow.exponent().bias();
    int least = Math.min(leastLeading(wide, narrow), leastLeading(narrow, wide));
    int greatest = Math.max(wide.exponent().greatest(), narrow.exponent().greatest());
    Shape range = Exponent.spanning(least + bias, greatest + bias);
    Shape gaps = Exponent.spanning(-1 - farthest(narrow, wide), farthest(wide, narrow) - 1);
    Shape both = Shape.unsigned(gaps.width());
    Signal first =
        m.wire(
            wide.name() + "_exponent_rebiased",
            wide.exponent().rebiased(m, prefix + "gap_rebias", bias, both));
    Signal inverted =
        m.wire(narrow.name() + "_exponent_inverted", narrow.exponent().wrapped(both).not());
    m.comment("The exponent of %s less that of %s, less 1.".formatted(wide.name(), narrow.name()));
    Signal gap = m.wire(prefix + "gap", first.add(inverted).asSigned());
    Signal greater = gap.msb().not();
    greater = yields(wide) ? greater.and(wide.zero().not()) : greater;
    Signal leads =
        m.wire(wide.name() + "_leads", yields(narrow) ? greater.or(narrow.zero()) : greater);
    pipeline.cut();

    m.section("Put the term with the greater exponent first");
    Signal second = narrow.exponent().wrapped(range);
    Signal ahead = gap.extend(Math.max(gap.width(), range.width())).low(range.width());
    m.comment(
        "The gap gives back the exponent of " + wide.name() + ", which so needs no register.");
    Signal field = mux(leads, second.add(ahead).add(1), second);
    Exponent exponent =
        new Exponent(
            m.wire(prefix + "leading_exponent", range.isSigned() ? field.asSigned() : field),
            bias,
            least,
            greatest);
    // An infinity has its own sign, whichever term leads.
    Signal wideSign = mux(specials.notFinite(), own.notFinite(), leads);
    Signal sign =
        m.wire(
            prefix + "leading_sign",
            mux(wideSign, wide.sign(), narrow.sign()).and(specials.nan().not()));
    Signal x = wide.number().significand();
    Signal y = narrow.number().significand();
    Signal leader = m.wire(prefix + "leader", mux(leads, x, Window.fit(y, x.width(), false)));
    int bits = Math.max(x.width(), y.width() + 1);
    m.comment(
        "The gap leaves out one place of the shift of " + narrow.name() + ", which is made here.");
    Signal follower =
        m.wire(
            prefix + "follower",
            mux(
                leads,
                Window.fit(y.extend(y.width() + 1), bits, false),
                Window.fit(x, bits, false)));
    Signal size = gap.low(gap.width() - 1);
    Signal distance = m.wire(prefix + "distance", size.xor(gap.msb().repeat(size.width())));
    Signal aligned =
        new Shifter(m, pipeline).rightBy(prefix + "follower", follower, distance, width);
    return added(
        new Unrounded(sign, exponent.raised(1), leader, Unrounded.Form.LOOSE, specials),
        aligned,
        subtracts);
  }

  private int leastLeading(Term leader, Term other) {
    int own = leader.exponent().least();
    return yields(other) ? own : Math.max(own, other.exponent().least());
  }

  /**
   * A difference lacks its carry in where the follower is the greater, so that inverting it gives
   * its size. The leader's own bits are enough to see which is.
   */
  private Unrounded added(Unrounded leader, Signal aligned, Signal subtracts) {
    Signal operand = m.wire(prefix + "operand", aligned.xor(subtracts.repeat(width)));
    pipeline.cut();
    m.section("Add");
    Signal own = leader.significand();
    m.comment("Carries unless it is a difference whose leader is no greater than the follower.");
    Signal excess =
        m.wire(
            prefix + "lead_margin",
            concat(subtracts.not(), own)
                .addGrowing(concat(m.constant(1, 1), operand.high(own.width()))));
    Signal borrows = m.wire(prefix + "borrows", excess.msb().not());
    Signal rest = m.wire(prefix + "operand_low", operand.low(width - own.width()));
    m.comment("The follower's bits below the leader's, negated in a difference.");
    Signal tail =
        m.wire(
            prefix + "tail", rest.extend(rest.width() + 1).add(subtracts.extend(rest.width() + 1)));
    if (2 * own.width() > MOST_CARRIES_A_STAGE) {
      pipeline.cut();
    } else {
      pipeline.spareCut();
    }
    Signal carryIn = m.wire(prefix + "carry_in", tail.msb().and(borrows.not()));
    Signal head =
        m.wire(
            prefix + "head",
            own.addGrowing(operand.high(own.width())).add(carryIn.extend(own.width() + 1)));
    Signal size =
        m.wire(
            prefix + "size",
            concat(
                head.msb().and(subtracts.not()),
                head.low(own.width()).xor(borrows.repeat(own.width())),
                mux(borrows, rest.not(), tail.low(rest.width()))));
    Signal cancels =
        m.wire(prefix + "cancels", own.xor(operand.high(own.width())).all().and(tail.msb()));
    m.comment("Terms that cancel give +0.");
    Signal sign =
        m.wire(prefix + "size_sign", mux(borrows, leader.sign().or(cancels).not(), leader.sign()));
    return leader.with(size).withSign(sign);
  }
}
