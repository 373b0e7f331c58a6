`define WORD 8
