GAIN_BITS = 8

test:
	iverilog -Pvolume_tb.GAIN_BITS=$(GAIN_BITS) -s volume_tb -o test.vvp rtl/volume.v tb/volume_tb.v
	vvp test.vvp

.PHONY: test
