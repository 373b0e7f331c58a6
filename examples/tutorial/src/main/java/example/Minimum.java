package example;

import java.util.List;
import org.dithergen.blocks.Encoder;
import org.dithergen.blocks.PulseCounter;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.spec.Format;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** The smaller of x and y: two unary frames are both 1 until the shorter run ends. */
public final class Minimum {
  static final StreamSpec X = StreamSpec.of(Scheme.SYSTEMATIC, 8, 20);
  static final StreamSpec Y = X.withSeed(2);

  private Minimum() {}

  /** Returns the hardware. */
  public static Module build() {
    ModuleBuilder m = new ModuleBuilder("minimum").describe("Counts N * min(x, y).");
    Receiver in = m.receiver("in");
    in.data("x", 8);
    in.data("y", 8);
    List<DataStream> both = in.stream().fork("both", 2);

    Instance x = m.instance("x_frames", new Encoder(X, Format.UNARY).build());
    Instance y = m.instance("y_frames", new Encoder(Y, Format.UNARY).build());
    DataStream left = x.connect("in", both.get(0).only("x")).stream("pulse");
    DataStream right = y.connect("in", both.get(1).only("y")).stream("pulse");
    m.assertThat(left.valid().eq(right.valid()), "the encoders keep in step");

    Instance counter = m.instance("counter", new PulseCounter(X.length()).build());
    counter.connect("pulse", left.with("pulse", left.data("pulse").and(right.data("pulse"))));
    m.burstSender("out", 1).connect(counter.stream("out"));
    return m.build();
  }
}
