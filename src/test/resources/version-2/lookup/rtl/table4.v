`timescale 1ns / 1ps
`include "tables/sizes.vh"
module table4 #(parameter FILE = "tables/words.hex") (input wire [1:0] at, output wire [`WORD-1:0] word);
  reg [`WORD-1:0] words [0:3];  // not "missing.hex"
  initial $readmemh(FILE, words);
  assign word = words[at];
endmodule
