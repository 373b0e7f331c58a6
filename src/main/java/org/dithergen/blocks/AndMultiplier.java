package org.dithergen.blocks;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.stream.PulseStream;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;

/**
 * Two aligned frames in (in_valid, x, y, in_last), their product out a cycle later (pulse_valid,
 * pulse, pulse_last). Make one frame unary and the other spread.
 */
public final class AndMultiplier extends BlockBuilder {
  private final int length;
  private final Polarity polarity;

  /** Describes an AND multiplier, or for bipolar frames an XNOR multiplier. */
  public AndMultiplier(int length, Polarity polarity) {
    this.length = Limits.length(length);
    this.polarity = polarity;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    boolean bipolar = polarity == Polarity.BIPOLAR;
    ModuleBuilder m =
        new ModuleBuilder(bipolar ? "xnor_multiplier" : "and_multiplier")
            .describe(
                "Multiplies two frames pulse by pulse: x " + (bipolar ? "XNOR" : "AND") + " y.");
    Receiver in = m.burstReceiver("in", length);
    Signal x = StreamPorts.pulse(m, in, "x", "the first factor");
    Signal y = StreamPorts.pulse(m, in, "y", "the second factor");
    Signal last = StreamPorts.last(m, in, "in_last");
    Signal product = bipolar ? x.eq(y) : x.and(y);
    PulseStream.registered(m, "pulse", new PulseStream(in.valid(), product, last))
        .send(m, length, "the product");
    return new Blueprint(m.build(), 1, length, List.of());
  }
}
