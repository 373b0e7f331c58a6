package example;

import static example.Optimiser.FORMAT;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dithergen.ip.IpCore;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.junit.jupiter.api.Test;

class OptimiserTest {
  /** The fewest that it can have, so that each is fetched as soon after its update as can be. */
  private static final int COUNT = Optimiser.LATENCY + 1;

  /** Gradients of many sizes, and a rate that falls from one pass to the next. */
  private static List<Beat> passes(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count * COUNT)
        .mapToObj(
            beat ->
                Beat.of("gradient", FORMAT.encode(Math.scalb(random.nextGaussian(), -beat % 9)))
                    .and("rate", FORMAT.encode(Math.pow(0.6, beat / COUNT)))
                    .and("in_last", beat % COUNT == COUNT - 1 ? 1 : 0))
        .toList();
  }

  @Test
  void isVerifiedAndPackaged() {
    Optimiser design = new Optimiser(COUNT, true);
    IpCore core =
        IpCore.of(design.build()).axiStream().model(passes(20), new OptimiserModel(design));
    System.out.println(core.verify(Simulator.BUILTIN));
    core.write(Path.of("target/ip"));
  }

  @Test
  void roundsToNearestToo() {
    Optimiser design = new Optimiser(COUNT, false);
    Testbench.of(design.build())
        .simulator(Simulator.BUILTIN)
        .check(passes(8), new OptimiserModel(design));
  }
}
