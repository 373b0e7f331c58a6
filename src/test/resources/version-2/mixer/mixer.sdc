# Constraints for mixer as a top level. Set the period and the delays to your system's.
# The reset may start at any time, but must end in step with aclk, so it is timed too.
create_clock -name aclk -period 10.000 [get_ports aclk]
set_input_delay -clock aclk 2.000 [get_ports {aresetn s_axis_a_tvalid s_axis_a_tdata[*] s_axis_a_tlast s_axis_b_tvalid s_axis_b_tdata[*] s_axis_b_tlast offset[*] m_axis_sums_tready m_axis_copies_tready}]
set_output_delay -clock aclk 2.000 [get_ports {s_axis_a_tready s_axis_b_tready count[*] m_axis_sums_tvalid m_axis_sums_tdata[*] m_axis_sums_tlast m_axis_copies_tvalid m_axis_copies_tdata[*] m_axis_copies_tlast}]
