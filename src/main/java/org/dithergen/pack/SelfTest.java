package org.dithergen.pack;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.StreamVectors;
import org.dithergen.sim.driver.Traffic;
import org.dithergen.verify.CycleVectors;
import org.dithergen.verify.Rtl;
import org.dithergen.verilog.Verilog;

/** A plain-Verilog testbench that holds the golden model's vectors, and so runs without Java. */
final class SelfTest {
  /** What a block's operations may take. */
  static final int CYCLES = 20_000;

  static final int MOST_OPERATIONS = 200;

  private static final int LINE_BITS = 256;
  private static final int DICE_BITS = 32;

  private final Rtl rtl;
  private final Map<Port, BigInteger> held;
  private final List<String> pins = new ArrayList<>();
  private final StringBuilder vectors = new StringBuilder();
  private final StringBuilder text = new StringBuilder();

  SelfTest(Rtl rtl, Map<Port, BigInteger> held) {
    this.rtl = rtl;
    this.held = held;
    if (rtl.top().isClocked()) {
      pin(rtl.top().clocking().clock(), "clk");
    }
    if (rtl.top().isResettable()) {
      pin(rtl.reset().port(rtl.top()), rtl.reset().isActiveLow() ? "!reset" : "reset");
    }
  }

  /**
   * For a module with streams.
   *
   * @param madeUp whether the inputs are random, so that it is enough if one of them is used up
   * @param settled what plain outputs must show at the end
   * @param cycles about how long the beats take at full rate
   * @param span how long a stall lasts, and how long a surplus beat is awaited
   * @param patience after how many cycles with no transfer the design counts as hung
   */
  String ofStreams(
      String summary,
      List<StreamVectors> streams,
      boolean madeUp,
      Map<Port, BigInteger> settled,
      long cycles,
      long span,
      long patience) {
    boolean endless = streams.stream().noneMatch(StreamVectors::isInput);
    List<String> moves = new ArrayList<>();
    List<String> done = new ArrayList<>();
    List<String> counted = new ArrayList<>();
    int slowBits = Shape.bitsFor(span) + 1;
    text.append(
        "\n  // The beats are played PASSES times, with a reset between.\n  integer pass = 0;\n");
    text.append(TrafficCode.kinds(slowBits));
    String pacing = TrafficCode.pacedByTime();
    int mostBeats = 0;
    for (int index = 0; index < streams.size(); index++) {
      StreamVectors stream = streams.get(index);
      String name = stream.layout().name();
      // Its upper case must not be another stream's.
      name = name.equals(name.toLowerCase(Locale.ROOT)) ? name : "stream" + index + "_" + name;
      stream(
          name,
          stream,
          stream.isInput()
              ? StreamCode.source(stream, index)
              : StreamCode.sink(stream, index, endless));
      if (stream.words().size() > mostBeats) {
        mostBeats = stream.words().size();
        pacing = named(TrafficCode.pacedByStream(), name);
      }
      if (!stream.isOpen()) {
        moves.add(named("(@_valid && @_ready)", name));
        done.add(
            named(stream.isInput() ? "(@_at == @_BEATS && !@_valid)" : "@_at == @_BEATS", name));
      }
      if (!stream.isInput()) {
        counted.add(name + "_at");
      }
    }
    text.append(pacing);
    rtl.top().channels().stream()
        .filter(
            channel ->
                streams.stream()
                    .noneMatch(stream -> stream.layout().channel().name().equals(channel.name())))
        .forEach(this::leaveIdle);
    StringBuilder atTheEnd = new StringBuilder();
    for (Port port : rtl.top().plainPorts()) {
      plain(port);
      if (settled.containsKey(port)) {
        atTheEnd.append(
            "        if (plain_%1$s !== %2$s) $fatal(1, \"FAIL: %1$s ends at %%h\", plain_%1$s);\n"
                .formatted(port.name(), literal(port, settled.get(port))));
      }
    }
    text.append(
"""

  integer quiet = 0;
  integer after_last = 0;
  assign again = !reset && after_last == %3$sSPAN && pass < PASSES - 1;
  always @(posedge clk) begin
    if (reset) begin
      quiet <= 0;
      after_last <= 0;
    end else begin
      quiet <= %s ? 0 : quiet + 1;
      if (%s) after_last <= after_last + 1;
      else if (quiet == PATIENCE) $fatal(1, "FAIL: the design hung");
      if (after_last == %sSPAN) begin
%s        pass <= pass + 1;
        if (!again) begin
          $display("PASS: %%0d beats", %s);
          $finish;
        end
      end
    end
  end
"""
            .formatted(
                joined(moves, " || ", "1'b0"),
                joined(done, madeUp ? " || " : " && ", "1'b1"),
                streams.stream().anyMatch(StreamVectors::isOpen) ? "16 * " : "",
                atTheEnd,
                joined(counted, " + ", "0")));
    return module(
        summary,
        "  localparam PASSES = %s;\n  localparam SPAN = %s;\n  localparam PATIENCE = %s;\n\n"
            .formatted(
                Math.max(1, Math.min(Traffic.ALL.size(), CYCLES / (cycles + span))),
                span,
                Math.min(Integer.MAX_VALUE, patience + (3L << slowBits))));
  }

  /** For a module with none. */
  String ofCycles(String summary, CycleVectors plain) {
    List<Port> inputs = rtl.top().ports().stream().filter(Port::isInput).toList();
    List<Port> outputs = rtl.top().ports().stream().filter(port -> !port.isInput()).toList();
    List<Map<Port, BigInteger>> cycles = plain.cycles();
    table(
        "inputs",
        inputs,
        cycles.stream()
            .map(values -> word(inputs, port -> values.getOrDefault(port, BigInteger.ZERO)))
            .toList());
    table(
        "outputs",
        outputs,
        cycles.stream()
            .map(values -> word(outputs, port -> values.getOrDefault(port, BigInteger.ZERO)))
            .toList());
    table(
        "known",
        outputs,
        cycles.stream()
            .map(
                values ->
                    word(outputs, port -> BigInteger.valueOf(values.containsKey(port) ? -1 : 0)))
            .toList());
    connect(inputs, "inputs_next");
    connect(outputs, "outputs_beat");
    text.append(
"""
  assign again = 1'b0;
  wire [OUTPUTS_BITS-1:0] outputs_beat;
  always @(posedge clk) begin
    if (!reset) begin
      if ((outputs_beat & known_next) !== outputs_next)
        $fatal(1, "FAIL: in cycle %0d the outputs should be %h but are %h", cycle, outputs_next, outputs_beat & known_next);
      inputs_at <= inputs_at + 1;
      outputs_at <= outputs_at + 1;
      known_at <= known_at + 1;
      if (cycle == INPUTS_BEATS) begin
        $display("PASS: %0d cycles", cycle);
        $finish;
      end
    end
  end
""");
    return module(summary, "");
  }

  private String module(String summary, String constants) {
    return
"""
//
// %s
// It prints PASS, or stops with FAIL and a non-zero exit status.

%smodule %s_tb;
%s  reg clk = 1'b0;
  reg reset = 1'b1;
  wire again;
  reg [31:0] dice = 32'hace1;
  wire [31:0] stirred = dice ^ (dice << 13) ^ ((dice ^ (dice << 13)) >> 17);
  integer cycle = 0;
  always #5 clk = !clk;
  always @(posedge clk) begin
    reset <= again;
    dice <= stirred ^ (stirred << 5);
    cycle <= cycle + 1;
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
            summary,
            Verilog.OPENING,
            rtl.name(),
            constants,
            text,
            rtl.name(),
            String.join(",\n    ", pins),
            vectors,
            Verilog.CLOSING);
  }

  /** For an input stream that has no vectors. */
  private void leaveIdle(Channel channel) {
    channel
        .ports()
        .forEach(port -> pin(port.name(), port.isInput() ? literal(port, BigInteger.ZERO) : ""));
  }

  /** An input that is not held carries noise. */
  private void plain(Port port) {
    String value =
        held.containsKey(port)
            ? literal(port, held.get(port))
            : "{%s{dice}}".formatted((port.width() + DICE_BITS - 1) / DICE_BITS);
    text.append(
        "\n  wire [%s:0] plain_%s%s;\n"
            .formatted(port.width() - 1, port.name(), port.isInput() ? " = " + value : ""));
    pin(port.name(), "plain_" + port.name());
  }

  private void stream(String name, StreamVectors stream, String code) {
    Channel channel = stream.layout().channel();
    pin(channel.valid().name(), name + "_valid");
    channel.ready().ifPresent(port -> pin(port.name(), name + "_ready"));
    connect(channel.data(), name + "_beat");
    table(name, channel.data(), stream.words());
    text.append(named(code, name));
  }

  private void connect(List<Port> ports, String net) {
    int lsb = 0;
    for (Port port : ports) {
      pin(port.name(), "%s[%s:%s]".formatted(net, lsb + port.width() - 1, lsb));
      lsb += port.width();
    }
  }

  /** Declares some words, a place among them, and the word at that place. */
  private void table(String name, List<Port> ports, List<BigInteger> words) {
    int bits = Math.max(1, ports.stream().mapToInt(Port::width).sum());
    int perLine = perLine(bits);
    int lines = 0;
    for (int first = 0; first < words.size(); first += perLine) {
      BigInteger line = BigInteger.ZERO;
      for (int at = Math.min(words.size(), first + perLine) - 1; at >= first; at--) {
        line = line.shiftLeft(bits).or(words.get(at));
      }
      vectors.append(
          "    "
              + name
              + "_vectors["
              + lines++
              + "] = "
              + Verilog.literal(Shape.unsigned(perLine * bits), line)
              + ";\n");
    }
    text.append(
        named(
"""

  localparam @_BITS = %1$s;
  localparam @_BEATS = %2$s;
  reg [%3$s*@_BITS-1:0] @_vectors [0:%4$s];
  integer @_at = 0;
  wire [@_BITS-1:0] @_next = @_vectors[@_at / %3$s][@_at %% %3$s * @_BITS +: @_BITS];
"""
                .formatted(bits, words.size(), perLine, Math.max(0, lines - 1)),
            name));
  }

  static int perLine(int bits) {
    return Math.max(1, LINE_BITS / Math.max(1, bits));
  }

  private static BigInteger word(List<Port> ports, Function<Port, BigInteger> value) {
    BigInteger word = BigInteger.ZERO;
    for (int index = ports.size() - 1; index >= 0; index--) {
      Port port = ports.get(index);
      word = word.shiftLeft(port.width()).or(Shape.unsigned(port.width()).wrap(value.apply(port)));
    }
    return word;
  }

  private static String literal(Port port, BigInteger value) {
    return Verilog.literal(Shape.unsigned(port.width()), Shape.unsigned(port.width()).wrap(value));
  }

  /** With the stream's name for each @. */
  private static String named(String code, String name) {
    return code.replace("@_B", name.toUpperCase(Locale.ROOT) + "_B").replace("@_", name + "_");
  }

  private static String joined(List<String> terms, String operator, String ifNone) {
    return terms.isEmpty() ? ifNone : String.join(operator, terms);
  }

  private void pin(String port, String net) {
    pins.add("." + port + "(" + net + ")");
  }
}
