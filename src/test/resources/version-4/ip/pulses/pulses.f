rtl/pulses_timer6.v
rtl/pulses_timer4.v
rtl/pulses_divider.v
rtl/pulses_dither.v
rtl/pulses_unary_encoder.v
rtl/pulses_lfsr31x6.v
rtl/pulses.v
