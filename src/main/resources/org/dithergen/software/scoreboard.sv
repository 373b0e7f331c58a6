// Watches the ports of one instance of ${name}, and stops at the first result that is not the C
// model's. Give it that instance's SEED.
//
// ${banner}

`timescale 1ns / 1ps

module ${name}_scoreboard #(
  parameter logic [63:0] SEED = 64'd${seed}
) (
  // The model has no use for padding, or for marks that only pass through.
  /* verilator lint_off UNUSED */
${watchedPorts}
  /* verilator lint_on UNUSED */
  output longint checked  // The beats of results so far.
);
  import ${name}_dpi::*;

  chandle model = ${name}_new(SEED);
  longint unsigned due[$];

  initial checked = 0;
  final ${name}_delete(model);

  function automatic void predict();
    longint unsigned in[IN_WORDS];
    longint unsigned out[MOST_OUT_WORDS];
    int words;
${inAssignments}
    words = int'(${name}_run(model, in, out, 1)) * OUT_WORDS;
    for (int word = 0; word < words; word++) due.push_back(out[word]);
  endfunction

  function automatic void compare(string port, logic [63:0] seen);
    longint unsigned expected;
    if (due.size() == 0) $fatal(1, "FAIL: a beat of results that is not due, at %0t", $time);
    expected = due.pop_front();
    if (seen !== expected) $fatal(1, "FAIL: %s of beat %0d is %0h, not %0h", port, checked, seen, expected);
  endfunction

  always @(${edges}) begin
    if (${inReset}) begin
      ${name}_reset(model, SEED);
      due.delete();
    end else begin
@if reseeds
      if (${seedMoves}) ${name}_reseed(model, ${seedPort});
@end
@if matrices
      if (${rightMoves}) begin
        longint unsigned element[1];
        element[0] = 64'(${rightBits});
        ${name}_load(model, element, 1);
      end
@end
      if (${inMoves}) predict();
      if (${outMoves}) begin
${comparisons}
        checked <= checked + 1;
      end
    end
  end
endmodule
