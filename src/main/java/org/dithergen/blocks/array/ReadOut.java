package org.dithergen.blocks.array;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.hdl.Branches;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.MatmulSpec;

/** The end of a matrix engine: it takes a group of finished sums at once, and sends one a cycle. */
public final class ReadOut {
  private ReadOut() {}

  /** Declares the parent's output stream, and drives the enable of all that comes before. */
  public static void place(
      ModuleBuilder parent, MatmulSpec spec, List<Signal> outerSums, Sequencer flags, Wire enable) {
    Sender out = parent.sender("out");
    Submodule part =
        new Submodule(
            parent,
            "read_out",
            "Takes a group of finished sums at once, and sends them one a cycle.");
    ModuleBuilder m = part.m;
    List<Signal> sums = part.inputs("sum", "Sum %s of the group. " + Lane.format(spec), outerSums);
    Signal finished = part.input("sums_done", "The sums are complete.", flags.sumsDone());
    Signal lastGroup =
        part.input("sums_last_group", "The sums are a row's last.", flags.sumsLastGroup());
    Signal ready = part.input("out_ready", "The sum is taken, if one is on offer.", out.ready());

    Register pending =
        m.comment("How many sums are still to be sent.")
            .register("pending", Shape.bitsFor(sums.size()))
            .resetTo(0);
    Signal valid = m.wire("out_valid", pending.any());
    Signal onlyOne = m.wire("only_one", pending.eq(1));
    Signal taken = m.wire("taken", valid.and(ready));
    Signal room = m.wire("room", valid.not().or(onlyOne.and(ready)));
    Signal load = m.wire("load", finished.and(room));
    long lastSums = (spec.columns() - 1L) % sums.size() + 1;
    Signal count = Constants.named(m, "group_sums", "", pending, sums.size());
    if (lastSums < sums.size()) {
      count =
          mux(
              lastGroup,
              Constants.named(
                  m, "last_group_sums", "A row's last group is short.", pending, lastSums),
              count);
    }
    pending
        .when(load, count)
        .when(taken, sums.size() == 1 ? pending.constant(0) : pending.subtract(1))
        .otherwiseHold();
    Signal endsRow = m.register("ends_row", 1).resetTo(0).when(load, lastGroup).otherwiseHold();
    List<Register> queue =
        IntStream.range(0, sums.size())
            .mapToObj(i -> m.register("queue" + i, sums.get(i).shape()).resetTo(0))
            .toList();
    for (int i = 0; i < queue.size(); i++) {
      Branches cases = queue.get(i).when(load, sums.get(i));
      (i + 1 < queue.size() ? cases.when(taken, queue.get(i + 1)) : cases).otherwiseHold();
    }

    part.output(
        "enable", "Low while finished sums find no room here.", finished.not().or(room), enable);
    Signal headValid = part.output("out_valid", "A sum is on offer.", valid);
    Signal head = part.output("result", "The next sum. " + Lane.format(spec), queue.get(0));
    Signal headLast = part.output("out_last", "It is a row's last.", endsRow.and(onlyOne));
    part.place();

    parent.comment(
        "The next sum of the row. %s: result / %s^2."
            .formatted(spec.hasSignedSums() ? "Two's complement" : "Unsigned", spec.levels()));
    out.valid(headValid).data("result", head);
    parent.comment("High with a row's last sum.");
    out.data("out_last", headLast);
  }
}
