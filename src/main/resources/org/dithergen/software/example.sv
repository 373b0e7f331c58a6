// Random traffic through ${name}, with its scoreboard beside it. From the folder above this one:
//
//   $ verilator --binary --top-module ${name}_example -f ${fileList} model/${name}_dpi.sv \
//       model/${name}_scoreboard.sv model/${name}_example.sv "$PWD/model/${name}.c"
//   $ obj_dir/V${name}_example
//
// ${banner}

`timescale 1ns / 1ps

module ${name}_example;
  localparam logic [63:0] SEED = 64'd${seed};
  localparam longint BEATS = 5000;
  localparam longint PATIENCE = ${patience};

${declarations}
  longint checked;
  longint cycle = 0;

  ${name}${seedOverride} dut (.*);
  ${name}_scoreboard #(.SEED(SEED)) scoreboard (.*);

  initial forever #5 ${clock} = !${clock};

  // An offer holds until it is taken.
  always @(posedge ${clock}) begin
    cycle <= cycle + 1;
    ${resetPort} <= cycle ${resetWhile} 2;
${drivers}
    if (checked == BEATS) begin
      $display("PASS: %0d beats", checked);
      $finish;
    end
    if (cycle > PATIENCE * (checked + 1)) $fatal(1, "FAIL: the design hung");
  end
endmodule
