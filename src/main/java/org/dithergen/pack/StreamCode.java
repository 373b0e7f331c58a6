package org.dithergen.pack;

import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.StreamVectors;
import org.dithergen.verilog.Verilog;

/**
 * The Verilog with which a {@link SelfTest} drives or watches one stream, whose name is written
 * as @.
 */
final class StreamCode {
  private static final String HOLDS =
"""
  reg @_waits = 1'b0;
  reg [@_BITS-1:0] @_shown;
  always @(posedge clk) begin
    if (@_waits && @_beat !== @_shown) $fatal(1, "FAIL: a beat changed as it waited, in cycle %0d", cycle);
    @_waits <= !reset && !again && @_valid && !@_ready;
    @_shown <= @_beat;
  end
""";

  private static final String SEARCH =
"""
  // A beat must be the first that has not come yet among those with its tag.
  localparam [@_BITS-1:0] @_BY = %1$s;
  reg @_came [0:@_BEATS];
  integer @_oldest = 0;
  integer @_match;
  function [@_BITS-1:0] @_word(input integer at);
    @_word = @_vectors[at / %2$s][at %% %2$s * @_BITS +: @_BITS];
  endfunction
  integer @_each;
  always @(posedge clk) begin
    if (reset) begin
      @_oldest = 0;
      for (@_each = 0; @_each <= @_BEATS; @_each = @_each + 1) @_came[@_each] = 1'b0;
    end
  end
""";

  private static final String KNOWN =
"""
        if (^@_beat === 1'bx) $fatal(1, "FAIL: beat %0d is %h", @_at, @_beat);
""";

  private static final String IN_ORDER =
"""
        if (@_beat !== @_next)
          $fatal(1, "FAIL: beat %0d should be %h but is %h", @_at, @_next, @_beat);
""";

  private static final String IN_ITS_TURN =
"""
        while (@_came[@_oldest]) @_oldest = @_oldest + 1;
        @_match = @_oldest;
        while (@_match < @_BEATS && (@_came[@_match] || (@_word(@_match) & @_BY) !== (@_beat & @_BY)))
          @_match = @_match + 1;
        if (@_match == @_BEATS || @_beat !== @_word(@_match))
          $fatal(1, "FAIL: beat %0d is %h, which is not due", @_at, @_beat);
        if (@_ready) @_came[@_match] = 1'b1;
""";

  private StreamCode() {}

  /** Given its number among the streams. */
  static String source(StreamVectors stream, int number) {
    Channel channel = stream.layout().channel();
    return
"""
  reg @_valid = 1'b0;
  wire @_ready%1$s;
  reg [@_BITS-1:0] @_beat = 0;
%2$s  always @(posedge clk) begin
    if (again) begin
      @_valid <= 1'b0;
      @_at <= 0;
    end else if (!reset && (!@_valid || @_ready)) begin
      @_valid <= 1'b0;
      if (@_at < @_BEATS && (@_at %% %3$s != 0 || @_goes)) begin
        @_valid <= 1'b1;
        @_beat <= @_next;
        @_at <= @_at + 1;
      end
    end
  end
"""
        .formatted(
            channel.ready().isPresent() ? "" : " = 1'b1",
            TrafficCode.rhythm(true, number),
            channel.burst());
  }

  /**
   * Given its number among the streams.
   *
   * @param endless whether the design has no input, and so always has more to give
   */
  static String sink(StreamVectors stream, int number, boolean endless) {
    Channel channel = stream.layout().channel();
    String wanted = stream.isOpen() ? "" : "@_at < @_BEATS && ";
    boolean interleaved = stream.tag().signum() != 0 && !stream.isOpen();
    return
"""
  wire @_valid;
  reg @_due = 1'b0;
%s  wire @_ready = %s;
  wire [@_BITS-1:0] @_beat%s;
%s  always @(posedge clk) begin
    if (reset) begin
      @_due <= 1'b0;
      @_at <= 0;
    end else begin
      if (@_valid !== 1'b1 && (@_valid !== 1'b0 || @_due))
        $fatal(1, "FAIL: %s is %%b in cycle %%0d", @_valid, cycle);%s
      if (%s@_valid) begin
%s        if (@_ready) @_at <= @_at + 1;
      end
      @_due <= @_valid && (!@_ready || (@_at + 1) %% %s != 0);
    end
  end
"""
        .formatted(
            channel.ready().isPresent() ? TrafficCode.rhythm(false, number) : "",
            channel.ready().isPresent() ? wanted + "@_goes && (@_due || !sink_awaits)" : "1'b1",
            channel.data().isEmpty() ? " = 1'b0" : "",
            (stream.isOpen() || interleaved ? HOLDS : "")
                + (interleaved
                    ? SEARCH.formatted(
                        Verilog.literal(Shape.unsigned(stream.layout().bits()), stream.tag()),
                        SelfTest.perLine(stream.layout().bits()))
                    : ""),
            channel.valid().name(),
            endless || stream.isOpen()
                ? ""
                : "\n      if (@_at == @_BEATS && @_valid) $fatal(1, \"FAIL: a beat too many\");",
            wanted,
            stream.isOpen() ? KNOWN : interleaved ? IN_ITS_TURN : IN_ORDER,
            channel.burst());
  }
}
