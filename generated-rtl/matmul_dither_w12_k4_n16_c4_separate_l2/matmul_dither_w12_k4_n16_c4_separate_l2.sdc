# Constraints for matmul_dither_w12_k4_n16_c4_separate_l2 as a top level. Set the period and the delays to your system's.
create_clock -name clk -period 10.000 [get_ports clk]
set_input_delay -clock clk 2.000 [get_ports {rst right_valid right[*] left_valid left[*] left_last out_ready}]
set_output_delay -clock clk 2.000 [get_ports {right_ready left_ready out_valid result[*] out_last}]
