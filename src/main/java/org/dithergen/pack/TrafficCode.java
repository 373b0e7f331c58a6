package org.dithergen.pack;

import org.apache.commons.lang3.StringUtils;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Traffic;

/** The Verilog with which a {@link SelfTest} goes through every kind of {@link Traffic}. */
final class TrafficCode {
  /**
   * Whether the stream @ is in a run, and not in a pause, given its side and a multiplier of its
   * own for the dice.
   */
  private static final String RHYTHM =
"""
  reg @_goes = 1'b1;
  integer @_left = 0;
  wire @_pauses = @_goes && %1$s_pause >= 0;
  always @(posedge clk) begin
    if (@_left > 0) @_left <= @_left - 1;
    else begin
      @_goes <= !@_pauses;
      @_left <= log_uniform(@_pauses ? %1$s_pause : %1$s_run, dice * 32'h%2$s);
    end
  end
""";

  private TrafficCode() {}

  /** The rhythm of the stream with this number. */
  static String rhythm(boolean isSource, int number) {
    return RHYTHM.formatted(
        isSource ? "source" : "sink", Integer.toHexString(0x9e3779b9 * (2 * number + 1)));
  }

  /** The declarations that the rhythms read, given the bits of a slow side's longest pause. */
  static String kinds(int slowBits) {
    StringBuilder cases = new StringBuilder();
    for (int number = 0; number < Traffic.ALL.size(); number++) {
      Episode.Stalls stalls = Traffic.numbered(number).stalls(slowBits, slowBits);
      cases.append(
          "      // %s\n      %s: begin\n        source_run <= %s; source_pause <= %s; sink_run <= %s; sink_pause <= %s; sink_awaits <= 1'b%s;\n      end\n"
              .formatted(
                  StringUtils.capitalize(Traffic.numbered(number).toString()),
                  number == 0 ? "default" : number,
                  stalls.source().runBits(),
                  stalls.source().pauseBits(),
                  stalls.sink().runBits(),
                  stalls.sink().pauseBits(),
                  stalls.readyAwaitsValid() ? 1 : 0));
    }
    return
"""

  // Each side takes turns at runs and pauses. A length of b bits lasts 1..2^b cycles; -1 is none.
  integer source_run = -1, source_pause = -1, sink_run = -1, sink_pause = -1;
  reg sink_awaits = 1'b0;
  integer traffic = 0;
  always @(posedge clk) begin
    case (traffic)
%s    endcase
  end
  function integer log_uniform(input integer bits, input [31:0] word);
    log_uniform = bits < 0 ? 0 : word & ((1 << (word >> 24) %% (bits + 1)) - 1);
  endfunction
"""
        .formatted(cases);
  }

  /** Gives each kind an equal share of the beats that the stream @ has in all passes. */
  static String pacedByStream() {
    return "\n  always @(posedge clk) traffic <= %s * (pass * (@_BEATS + 1) + @_at) / (PASSES * (@_BEATS + 1));\n"
        .formatted(Traffic.ALL.size());
  }

  /** The same where no stream has a number of beats. */
  static String pacedByTime() {
    return "\n  always @(posedge clk) traffic <= cycle / SPAN %% %s;\n"
        .formatted(Traffic.ALL.size());
  }
}
