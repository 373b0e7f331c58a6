rtl/spreader_n100_timer100.v
rtl/spreader_n100_spreader.v
rtl/spreader_n100_lfsr31x19.v
rtl/spreader_n100.v
