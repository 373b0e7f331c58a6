// The C model of ${name}, for a SystemVerilog testbench. Compile ${name}.c with it.
//
// ${banner}

package ${name}_dpi;
  // A beat is one word for each data port.
  //   in:  ${inPorts}
  //   out: ${outPorts}
  localparam int IN_WORDS = ${inWords};
  localparam int OUT_WORDS = ${outWords};

  // The words of all the results that one beat can lead to.
  localparam int MOST_OUT_WORDS = ${outBeats} * OUT_WORDS;

  import "DPI-C" function chandle ${name}_new(input longint unsigned seed);
  import "DPI-C" function void ${name}_delete(input chandle state);
  import "DPI-C" function void ${name}_reset(input chandle state, input longint unsigned seed);
@if reseeds
  import "DPI-C" function void ${name}_reseed(input chandle state, input longint unsigned seed);
@end

  // The arrays are sized for one beat, so beats must be 1.
@if matrices
  import "DPI-C" function void ${name}_load(
    input chandle state, input longint unsigned right[1], input longint unsigned beats);
@end
  import "DPI-C" function longint unsigned ${name}_run(
    input chandle state, input longint unsigned in[IN_WORDS],
    output longint unsigned out[MOST_OUT_WORDS], input longint unsigned beats);
endpackage
