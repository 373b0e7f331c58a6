package org.dithergen.blocks;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.array.CellArray;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.blocks.stream.FrameSchedule;
import org.dithergen.blocks.stream.Stage;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Format;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/**
 * The paper's crossbar: M + K encoders drive M·K cells, each an AND gate and a counter. Vectors
 * come in on x0, x1, ... and y0, y1, ... (in_valid, in_ready) until in_last; then the rows of
 * counts leave on result0, result1, ... (out_valid, out_ready, out_last), and the cells are empty
 * again.
 */
public final class Crossbar extends BlockBuilder {
  private final StreamSpec spec;
  private final Grid grid;
  private final Polarity polarity;

  /** Describes a crossbar. */
  public Crossbar(StreamSpec spec, Grid grid) {
    this(spec, grid, Polarity.UNIPOLAR);
  }

  /** Describes one whose operands may be bipolar. Its results are then signed. */
  public Crossbar(StreamSpec spec, Grid grid, Polarity polarity) {
    this.polarity = polarity;
    this.spec = spec;
    this.grid = grid;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("outer")
            .describe(
                "Sums the outer products of vectors x and y, and sends the counts row by row.\n"
                    + StreamPorts.sizes(spec));
    CellArray array = new CellArray(m, grid, spec.width(), polarity);
    FrameSchedule schedule =
        new FrameSchedule(
            new Randomness(m, spec, seeding),
            spec,
            array.in,
            Encoders.stages(spec, Format.SPREAD),
            Encoders.dividerSteps(spec),
            spec.length());
    List<Signal> rows = encode(schedule, "x", array.x, Format.UNARY);
    List<Signal> columns = encode(schedule, "y", array.y, Format.SPREAD);
    int latency = schedule.lastStart() + Stage.pitch(spec.length());
    array.connect(
        cell(),
        new CellArray.Feed(rows, columns, schedule.accept(), schedule.free(), latency),
        String.valueOf(spec.length()),
        spec.length());
    List<Blueprint.Draw> draws = schedule.random.finish();
    return new Blueprint(m.build(), latency, schedule.interval(), draws);
  }

  private List<Signal> encode(
      FrameSchedule schedule, String prefix, List<Signal> operands, Format format) {
    List<Signal> pulses = new ArrayList<>();
    for (Signal operand : operands) {
      String name = prefix + pulses.size();
      Signal pulse = Encoders.place(schedule, name, operand, spec, format);
      // Between frames all are low, where an XNOR would count. So a column is sent inverted.
      boolean inverted = polarity == Polarity.BIPOLAR && format == Format.SPREAD;
      pulses.add(
          schedule.stage(0).registered(name + "_pulse", inverted ? pulse.not() : pulse).pulse());
    }
    return pulses;
  }

  private Module cell() {
    boolean bipolar = polarity == Polarity.BIPOLAR;
    ModuleBuilder m =
        new ModuleBuilder("counting_cell")
            .describe("Counts the slots in which x and y " + (bipolar ? "differ." : "are both 1."));
    Signal x = m.comment("This slot's pulse of the row's frame.").input("x", 1);
    Signal y =
        m.comment("This slot's pulse of the column's frame" + (bipolar ? ", inverted." : "."))
            .input("y", 1);
    int width = Shape.bitsFor((long) spec.length() * grid.depth());
    return CellArray.cell(
        m,
        width,
        (count, cases) -> cases.when(bipolar ? x.xor(y) : x.and(y), count.add(1)).otherwiseHold());
  }
}
