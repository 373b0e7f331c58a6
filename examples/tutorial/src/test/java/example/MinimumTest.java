package example;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.dithergen.ip.IpCore;
import org.dithergen.model.EncoderModel;
import org.dithergen.model.Pulses;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.Format;
import org.junit.jupiter.api.Test;

class MinimumTest {
  @Test
  void agreesWithTheModelAndIsPackaged() {
    EncoderModel x = new EncoderModel(Minimum.X, Format.UNARY);
    EncoderModel y = new EncoderModel(Minimum.Y, Format.UNARY);
    List<Beat> inputs =
        LongStream.range(0, 256).mapToObj(i -> Beat.of("x", i).and("y", i * 77 % 256)).toList();
    UnaryOperator<Beat> model =
        in -> {
          int left = Pulses.count(x.encode(in.get("x")));
          return Beat.of("result", Math.min(left, Pulses.count(y.encode(in.get("y")))));
        };
    IpCore core = IpCore.of(Minimum.build()).model(inputs, model);
    core.verify(Simulator.VERILATOR);
    core.write(Path.of("target/ip"));
  }
}
