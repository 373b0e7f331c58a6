package example;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.dithergen.model.EncoderModel;
import org.dithergen.model.Pulses;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.Format;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;

class MinimumTest {
  @Test
  void agreesWithTheModel() {
    EncoderModel x = new EncoderModel(Minimum.X, Format.UNARY);
    EncoderModel y = new EncoderModel(Minimum.Y, Format.UNARY);
    List<Beat> inputs =
        LongStream.range(0, 256).mapToObj(i -> Beat.of("x", i).and("y", i * 77 % 256)).toList();
    UnaryOperator<Beat> model =
        in -> {
          int left = Pulses.count(x.encode(in.get("x")));
          return Beat.of("result", Math.min(left, Pulses.count(y.encode(in.get("y")))));
        };
    Testbench.of(Minimum.build()).check(inputs, model);
  }

  @Test
  void emitsVerilog() {
    Map<String, String> files = Verilog.emit(Minimum.build());
    assertTrue(files.get("minimum.v").contains("module minimum"));
  }
}
