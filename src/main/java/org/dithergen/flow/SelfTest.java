package org.dithergen.flow;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.verify.HeldEntropy;
import org.dithergen.verilog.Verilog;

/** A plain-Verilog testbench that holds the golden model's vectors, and so runs without Java. */
final class SelfTest {
  private static final int CYCLES = 20_000;
  private static final int MOST_OPERATIONS = 200;
  private static final int LINE_BITS = 256;

  private final Design design;
  private final List<Operation> operations;
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<String> pins = new ArrayList<>();
  private final StringBuilder vectors = new StringBuilder();
  private final StringBuilder text = new StringBuilder();
  private long beats;

  SelfTest(Design design) {
    this.design = design;
    int wanted =
        Math.min(
            MOST_OPERATIONS / Math.max(1, design.ownPorts() / 16),
            CYCLES / design.blueprint().interval());
    int count = Math.max(2, wanted);
    this.operations =
        Stream.generate(design.behaviour().stimulus(random, count)).limit(count).toList();
  }

  String verilog() {
    pins.add("." + design.clockPort() + "(clk)");
    pins.add("." + design.resetPort() + (design.reset().isActiveLow() ? "(!reset)" : "(reset)"));
    List<Channel> inputs = design.inputs();
    for (int index = 0; index < inputs.size(); index++) {
      int stream = index;
      source(
          inputs.get(index),
          index,
          beats((operation, number) -> design.portMap().input(stream, operation, number, true)));
    }
    HeldEntropy.of(design)
        .ifPresent(
            held ->
                pins.add(
                    ".%s(%d'h%x)"
                        .formatted(held.port().name(), held.port().width(), held.value())));
    Behaviour.Reference model = HeldEntropy.model(design);
    sink(
        design.output(),
        beats((operation, number) -> design.portMap().output(model.answer(operation), number)));
    long span = (long) design.blueprint().latency() + design.blueprint().interval();
    return """
        //
        // Plays %s operations under random stalls and compares every output with the golden model's.
        // It prints PASS, or stops with FAIL and a non-zero exit status.

        %smodule %s_tb;
          localparam SPAN = %s;
          localparam TIMEOUT = %s;

          reg clk = 1'b0;
          reg reset = 1'b1;
          reg [15:0] dice = 16'hace1;
          integer cycle = 0;
          always #5 clk = !clk;
          always @(posedge clk) begin
            reset <= 1'b0;
            dice <= {dice[14:0], dice[15] ^ dice[13] ^ dice[12] ^ dice[10]};
            cycle <= cycle + 1;
            if (cycle == TIMEOUT) $fatal(1, "FAIL: the design hung");
          end
        %s
          %s dut (
            %s
          );

          // Each word holds several beats, the first lowest.
          initial begin
        %s  end
        endmodule
        %s\
        """
        .formatted(
            operations.size(),
            Verilog.OPENING,
            design.name(),
            span + 8,
            16 * (beats + span * (operations.size() + 4)) + 1000,
            text,
            design.name(),
            String.join(",\n    ", pins),
            vectors,
            Verilog.CLOSING);
  }

  private long[] beats(BiFunction<Operation, Integer, long[]> words) {
    return IntStream.range(0, operations.size())
        .mapToObj(number -> words.apply(operations.get(number), number))
        .flatMapToLong(Arrays::stream)
        .toArray();
  }

  private void source(Channel channel, int index, long[] words) {
    String ready = channel.ready().isPresent() ? "wire @_ready;" : "wire @_ready = 1'b1;";
    String code =
        """
          reg @_valid = 1'b0;
          %s
          reg [@_BITS-1:0] @_beat = 0;
          always @(posedge clk) begin
            if (!reset && (!@_valid || @_ready)) begin
              @_valid <= 1'b0;
              if (@_at < @_BEATS && (@_at %% %s != 0 || dice[%s] || dice[%s])) begin
                @_valid <= 1'b1;
                @_beat <= @_next;
                @_at <= @_at + 1;
              end
            end
          end
        """
            .formatted(ready, channel.burst(), index, index + 5);
    stream(channel, words, code);
  }

  private void sink(Channel channel, long[] words) {
    String ready =
        channel.ready().isPresent() ? "@_at < @_BEATS && dice[9] && cycle / SPAN % 8 < 6" : "1'b1";
    String surplus =
        design.inputs().isEmpty()
            ? ""
            : "\n      if (@_at == @_BEATS && @_valid) $fatal(1, \"FAIL: a beat too many\");";
    String code =
        """
          wire @_valid;
          wire @_ready = %s;
          wire [@_BITS-1:0] @_beat;
          reg due = 1'b0;
          integer after_last = 0;
          always @(posedge clk) begin
            if (!reset) begin
              if (@_valid !== 1'b1 && (@_valid !== 1'b0 || due))
                $fatal(1, "FAIL: %s is %%b in cycle %%0d", @_valid, cycle);%s
              if (@_at < @_BEATS && @_valid) begin
                if (@_beat !== @_next)
                  $fatal(1, "FAIL: beat %%0d should be %%h but is %%h", @_at, @_next, @_beat);
                if (@_ready) @_at <= @_at + 1;
              end
              due <= @_valid && (!@_ready || (@_at + 1) %% %s != 0);
              if (@_at == @_BEATS) after_last <= after_last + 1;
              if (after_last == SPAN) begin
                $display("PASS: %%0d beats", @_at);
                $finish;
              end
            end
          end
        """
            .formatted(ready, channel.valid().name(), surplus, channel.burst());
    stream(channel, words, code);
  }

  /**
   * Declares a stream's vectors, connects its ports, and adds its code, where @ stands for its
   * name.
   */
  private void stream(Channel channel, long[] words, String code) {
    String name = channel.name();
    pins.add("." + channel.valid().name() + "(" + name + "_valid)");
    channel.ready().ifPresent(port -> pins.add("." + port.name() + "(" + name + "_ready)"));
    int bits = 0;
    for (Port port : channel.data()) {
      pins.add(".%s(%s_beat[%s:%s])".formatted(port.name(), name, bits + port.width() - 1, bits));
      bits += port.width();
    }
    int perWord = Math.max(1, LINE_BITS / bits);
    List<BigInteger> values = PortMap.values(channel, words);
    int count = values.size() / channel.data().size();
    int lines = 0;
    for (int first = 0; first < values.size(); first += perWord * channel.data().size()) {
      BigInteger word = BigInteger.ZERO;
      for (int at = Math.min(values.size(), first + perWord * channel.data().size()) - 1;
          at >= first;
          at--) {
        int width = channel.data().get(at % channel.data().size()).width();
        word = word.shiftLeft(width).or(Shape.unsigned(width).wrap(values.get(at)));
      }
      vectors.append(
          "    "
              + name
              + "_vectors["
              + lines++
              + "] = "
              + perWord * bits
              + "'h"
              + word.toString(16)
              + ";\n");
    }
    beats += count;
    String head =
        """

          localparam @_BITS = %s;
          localparam @_BEATS = %s;
          reg [%s*@_BITS-1:0] @_vectors [0:%s];
          integer @_at = 0;
          wire [@_BITS-1:0] @_next = @_vectors[@_at / %s][@_at %% %s * @_BITS +: @_BITS];
        """
            .formatted(bits, count, perWord, lines - 1, perWord, perWord);
    text.append(
        (head + code)
            .replace("@_B", name.toUpperCase(Locale.ROOT) + "_B")
            .replace("@_", name + "_"));
  }
}
