rtl/mixer_fork2.v
rtl/mixer_fifo8.v
rtl/mixer_core.v
rtl/mixer_skid.v
rtl/mixer_skid_2.v
rtl/mixer_stage.v
rtl/mixer.v
