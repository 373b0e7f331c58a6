// Turns a quiet ramp down to 5/16, and fails if the results are off on average.
`timescale 1ns / 1ps

module volume_tb;
  parameter GAIN_BITS = 8;
  localparam SAMPLES = 4096;
  localparam [GAIN_BITS-1:0] GAIN = 5 << (GAIN_BITS - 4);

  reg clk = 0, rst = 1;
  integer sent = 0, received = 0, sum_in = 0, sum_out = 0;
  real bias;
  wire in_valid = !rst && sent < SAMPLES;
  wire signed [15:0] in = sent % 61 - 30;
  wire out_valid;
  wire signed [15:0] out;

  volume #(.GAIN_BITS(GAIN_BITS)) dut (
    .clk(clk), .rst(rst), .gain(GAIN), .in_valid(in_valid), .in(in), .out_valid(out_valid), .out(out)
  );

  always #5 clk = !clk;

  always @(posedge clk) begin
    rst <= 0;
    if (in_valid) begin
      sent <= sent + 1;
      sum_in <= sum_in + in;
    end
    if (!rst && out_valid) begin
      received <= received + 1;
      sum_out <= sum_out + out;
    end
  end

  initial begin
    #(10 * (SAMPLES + 20));
    bias = (sum_out - sum_in * 5.0 / 16) / SAMPLES;
    if (received !== SAMPLES) $fatal(1, "FAIL: %0d results of %0d", received, SAMPLES);
    if (^sum_out === 1'bx || bias < -0.02 || bias > 0.02) $fatal(1, "FAIL: the mean error is %.3f", bias);
    $display("PASS: the mean error is %.3f", bias);
    $finish;
  end
endmodule
