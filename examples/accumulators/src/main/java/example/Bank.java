package example;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.blocks.Rounder;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Order;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;

/** Accumulators in a RAM that keep no fraction, though their steps have one. */
public final class Bank {
  static final int INDEX_BITS = 5;
  static final int COUNT = 1 << INDEX_BITS;
  static final int SUM_BITS = 10;
  static final int STEP_BITS = 8;
  static final int FRACTION_BITS = 6;
  static final int EXACT_BITS = SUM_BITS + FRACTION_BITS;
  private static final int BLOCK = 64;

  private Bank() {}

  /** Returns a rounder with a channel for each accumulator, so that each has its own blocks. */
  public static RounderSpec rounding(Rounding scheme) {
    RounderSpec spec =
        new RounderSpec(scheme, EXACT_BITS, SUM_BITS, BLOCK, 1, true, 1, Entropy.LFSR)
            .withChannels(COUNT);
    return List.of(Rounding.DITHER, Rounding.SYSTEMATIC).contains(scheme)
        ? spec.withOrder(Order.SHUFFLED)
        : spec;
  }

  /** Returns the hardware. */
  public static Module build(RounderSpec rounding) {
    ModuleBuilder m =
        new ModuleBuilder("bank")
            .describe(
                "Adds each vector of "
                    + COUNT
                    + " steps to as many sums, which start at 0, and sends the new sums.");
    Receiver in = m.receiver("in");
    m.comment("What to add: step / 64, in [-2, 2).");
    in.data("step", Shape.signed(STEP_BITS));
    m.comment("High with a vector's last step.");
    Signal last = in.data("in_last", 1);

    m.section("Fetch the sum that a step is for");
    Register index = m.register("index", INDEX_BITS).resetTo(0);
    index.nextWhen(in.fire(), index.add(1));
    m.comment("A reset leaves a RAM as it is, so the first vector is added to zeros.");
    Register fresh = m.register("fresh", 1).resetTo(1).when(in.fire().and(last), 0).otherwiseHold();
    Memory sums = m.ram("sums", Shape.signed(SUM_BITS), COUNT);
    Signal old = sums.read("old", in.fire(), index);
    DataStream fetched = in.stream().with("index", index).with("fresh", fresh).stage("fetch");

    m.section("Add, and round");
    Signal base = m.wire("base", mux(fetched.data("fresh"), old.constant(0), old));
    Signal exact =
        base.extend(EXACT_BITS)
            .shiftLeft(FRACTION_BITS)
            .addSaturating(fetched.data("step").extend(EXACT_BITS));
    DataStream added = fetched.only("index", "in_last").with("exact", exact).stage("added");
    List<DataStream> ways = added.fork("ways", 2);
    Instance rounder = m.instance("rounder", new Rounder(rounding).build());
    rounder.connect("in", ways.get(0).only("exact"));
    DataStream places = ways.get(1).only("index", "in_last").fifo("places", 4);

    m.section("Store the sum, and send it");
    DataStream done = DataStream.join("done", rounder.stream("out"), places);
    sums.write(done.fire(), done.data("index"), done.data("result"));
    DataStream results =
        done.only("result", "in_last").rename("result", "sum").rename("in_last", "out_last");
    m.sender("out").connect(results.skid("slack"));
    m.commentPort("sum", "The new sum, which saturates at -512 and 511.");
    m.commentPort("out_last", "High with a vector's last sum.");

    m.assume(
        in.valid().not().or(last.eq(index.all())), "in_last marks every 32nd step, and no other");
    Signal underWay =
        m.feedback(
            "under_way",
            INDEX_BITS + 1,
            now ->
                now.add(in.fire().extend(now.width())).subtract(done.fire().extend(now.width())));
    m.assertThat(underWay.lt(COUNT), "a sum is stored before it is fetched again");
    m.cover(in.valid().and(in.fire().not()), "a stall reaches the input");
    return m.build();
  }
}
