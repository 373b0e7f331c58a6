package example;

import org.dithergen.blocks.Encoder;
import org.dithergen.blocks.PulseCounter;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Sender;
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
    Instance x = m.instance("x_encoder", new Encoder(X, Format.UNARY).build());
    Instance y = m.instance("y_encoder", new Encoder(Y, Format.UNARY).build());
    x.connect("in_valid", in.valid()).connect("x", in.data("x", X.width()));
    y.connect("in_valid", in.valid()).connect("x", in.data("y", Y.width()));
    in.ready(x.output("in_ready"));
    Instance counter =
        m.instance("counter", new PulseCounter(X.length()).build())
            .connect("pulse_valid", x.output("pulse_valid"))
            .connect("pulse", x.output("pulse").and(y.output("pulse")))
            .connect("pulse_last", x.output("pulse_last"));
    Sender out = m.burstSender("out", 1);
    out.valid(counter.output("out_valid")).data("result", counter.output("result"));
    return m.build();
  }
}
