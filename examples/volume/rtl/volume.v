// Multiplies 16-bit samples by gain / 2^GAIN_BITS.
`timescale 1ns / 1ps

module volume #(parameter GAIN_BITS = 8) (
  input  wire                 clk, rst,
  input  wire [GAIN_BITS-1:0] gain,
  input  wire                 in_valid,
  input  wire signed [15:0]   in,
  output wire                 out_valid,
  output wire signed [15:0]   out
);
  wire signed [15+GAIN_BITS:0] product = in * $signed({1'b0, gain});

  // While out_ready is high, so is in_ready.
  wire unused_ready;

  round_audio #(.W(16 + GAIN_BITS)) rounder (
    .clk(clk), .rst(rst),
    .in_valid(in_valid), .in_ready(unused_ready), .x(product),
    .out_valid(out_valid), .out_ready(1'b1), .result(out)
  );
endmodule
