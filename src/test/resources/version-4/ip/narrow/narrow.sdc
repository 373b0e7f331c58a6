# Constraints for narrow as a top level. Set the period and the delays to your system's.
create_clock -name clk -period 10.000 [get_ports clk]
set_input_delay -clock clk 2.000 [get_ports {rst_n in_valid x[*] out_ready}]
set_output_delay -clock clk 2.000 [get_ports {in_ready out_valid result[*]}]
