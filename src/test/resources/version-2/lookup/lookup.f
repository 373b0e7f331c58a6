rtl/table4.v
rtl/lookup_stage.v
rtl/lookup.v
