GAIN_BITS = 8
PROJECT = --project dithergen.yaml

test: generate
	iverilog -Pvolume_tb.GAIN_BITS=$(GAIN_BITS) -s volume_tb -o test.vvp -c ip/files.f rtl/volume.v tb/volume_tb.v
	vvp test.vvp

lint: generate
	verilator --lint-only -Wall -GGAIN_BITS=$(GAIN_BITS) --top-module volume -f ip/files.f rtl/volume.v

generate:
	dithergen generate $(PROJECT)

# This generates only if there is no ip/ at all.
check:
	test -d ip || dithergen generate $(PROJECT)
	dithergen generate $(PROJECT) --check

ci: check
	dithergen verify $(PROJECT)
	dithergen prove $(PROJECT)
	$(MAKE) lint test

.PHONY: test lint generate check ci
