package org.dithergen.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;

/** Small modules around the parts that join streams. */
public final class StreamModules {
  private StreamModules() {}

  /**
   * From the stream in, with the fields x and tag, to the stream out, whose ports start with y_.
   */
  public static Module around(String name, int width, UnaryOperator<DataStream> parts) {
    ModuleBuilder m = new ModuleBuilder(name);
    Receiver in = m.receiver("in");
    in.data("x", Shape.signed(width));
    in.data("tag", 1);
    m.sender("out").connect(parts.apply(in.stream()).rename("x", "y_x").rename("tag", "y_tag"));
    return m.build();
  }

  /**
   * Merges the streams in0, in1, ... with the ports x0, x1, ... into out, with y and its source.
   */
  public static Module merging(int ways, int width) {
    ModuleBuilder m = new ModuleBuilder("merging");
    List<DataStream> inputs = new ArrayList<>();
    for (int way = 0; way < ways; way++) {
      Receiver in = m.receiver("in" + way);
      in.data("x" + way, width);
      inputs.add(in.stream().rename("x" + way, "y").with("source", m.constant(3, way)));
    }
    m.sender("out")
        .connect(
            DataStream.merge(
                "turns", inputs.get(0), inputs.subList(1, ways).toArray(DataStream[]::new)));
    return m.build();
  }
}
