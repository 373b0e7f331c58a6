package org.dithergen.blocks;

import java.util.List;
import java.util.Locale;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Stage;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.blocks.stream.UnaryFrames;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Format;
import org.dithergen.spec.Limits;

/**
 * Any frames in (in_valid, in_pulse, in_last), and out unary or spread frames with the same counts
 * (pulse_valid, pulse, pulse_last). Frames may come back to back.
 */
public final class Recoder extends BlockBuilder {
  private final Format format;
  private final int length;
  private final long seed;
  private final int lfsrBits;
  private final Entropy entropy;

  /** Describes a recoder to the format. Only the spread format draws random bits. */
  public Recoder(Format format, int length, long seed, Entropy entropy) {
    this(format, length, seed, entropy, Limits.USUAL_LFSR_BITS);
  }

  /** The same with generators of at least so many bits. */
  @Internal
  public Recoder(Format format, int length, long seed, Entropy entropy, int lfsrBits) {
    this.format = format;
    this.length = Limits.length(length);
    this.seed = seed;
    this.lfsrBits = Limits.lfsrBits(lfsrBits);
    this.entropy = entropy;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("recoder")
            .describe(
                "Counts each frame of %s pulses, and sends a %s frame with the same count."
                    .formatted(length, format.name().toLowerCase(Locale.ROOT)));
    Receiver in = m.burstReceiver("in", length);
    Signal incoming = StreamPorts.pulse(m, in, "in_pulse", "any frame");
    m.comment("High with the frame's last pulse.");
    Signal last = in.data("in_last", 1);
    m.section("Count the incoming frame");
    Instance counter =
        m.instance("incoming", new PulseCounter(length).build())
            .connect("pulse_valid", in.valid())
            .connect("pulse", incoming)
            .connect("pulse_last", last);
    Randomness random = new Randomness(m, entropy, seed, lfsrBits, seeding);
    Stage stage = Stage.place(m, random, length, counter.output("out_valid"), 0, length);
    Signal count = counter.output("result");
    Signal pulse =
        format == Format.SPREAD
            ? stage.spread(count)
            : stage
                .frameMaker("unary", UnaryFrames.counted(length))
                .connect("count", count)
                .output("pulse");
    stage.registered("pulse", pulse).send(m, length, "a frame with as many ones");
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), length + 2, length, draws);
  }
}
