// Multiplies 16-bit samples by gain / 2^GAIN_BITS.
`timescale 1ns / 1ps

module volume #(parameter GAIN_BITS = 8) (
  input  wire                 clk, rst,
  input  wire [GAIN_BITS-1:0] gain,
  input  wire                 in_valid,
  input  wire signed [15:0]   in,
  output reg                  out_valid,
  output reg  signed [15:0]   out
);
  wire signed [15+GAIN_BITS:0] product = in * $signed({1'b0, gain});

  always @(posedge clk) begin
    out_valid <= in_valid && !rst;
    out <= product[15+GAIN_BITS:GAIN_BITS];
  end
endmodule
