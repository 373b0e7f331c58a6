rtl/narrow_w4_k3_n256_round.v
rtl/narrow_w4_k3_n256_lfsr31x1.v
rtl/narrow_w4_k3_n256.v
rtl/narrow_w6_k3_n256_round.v
rtl/narrow_w6_k3_n256_lfsr31x3.v
rtl/narrow_w6_k3_n256.v
rtl/narrow.v
