package org.dithergen.blocks.signal;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Bits;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.FrameRate;
import org.dithergen.signal.Mask;

/** Follows pixels through their lines and frames, and gives each its threshold. */
public final class Thresholds {
  private final ModuleBuilder m;
  private final int bits;
  private final Signal accept;
  private final Signal restart;
  private final Signal first;
  private final Signal last;

  /** Given when a pixel is taken, when all is to start again, and the pixel's two marks. */
  public Thresholds(
      ModuleBuilder m, int bits, Signal accept, Signal restart, Signal first, Signal last) {
    this.m = m;
    this.bits = bits;
    this.accept = accept;
    this.restart = restart;
    this.first = first;
    this.last = last;
  }

  /** That of the pixel on offer. */
  public Signal place(Mask mask, Signal draw) {
    Signal spatial =
        switch (mask) {
          case BAYER -> bayer();
          case STRIDES -> strides();
        };
    Register before =
        m.comment("The number of the last pixel's frame.").register("last_frame", bits);
    Signal frame = m.wire("frame", before.add(first.extend(bits)));
    keep(before, frame);
    Signal temporal =
        m.comment("With its bits reversed, so that frames in a row differ most.")
            .wire("phase", Bits.reversed(frame.low(bits)));
    return m.wire("threshold", spatial.add(temporal).add(draw));
  }

  private Signal bayer() {
    int side = (bits + 1) / 2;
    Register nextColumn = m.register("next_column", side);
    Register nextRow = m.register("next_row", side);
    Signal column = m.wire("column", mux(first, 0, nextColumn));
    Signal row = m.wire("row", mux(first, 0, nextRow));
    keep(nextColumn, mux(last, 0, column.add(1)));
    keep(nextRow, row.add(last.extend(side)));
    List<Signal> pairs =
        IntStream.range(0, side)
            .mapToObj(bit -> concat(column.bit(bit).xor(row.bit(bit)), row.bit(bit)))
            .toList();
    return m.comment("Bayer's matrix.").wire("mask", concat(pairs).high(bits));
  }

  private Signal strides() {
    Register nextLine = m.register("next_line_start", FrameRate.MOST_THRESHOLD_BITS);
    Register nextPixel = m.register("next_position", FrameRate.MOST_THRESHOLD_BITS);
    Signal line = m.wire("line_start", mux(first, 0, nextLine));
    Signal pixel = m.wire("position", mux(first, 0, nextPixel));
    Signal below =
        m.wire(
            "line_below",
            line.add(Constants.named(m, "row_stride", "", line, FrameRate.ROW_STRIDE)));
    keep(nextLine, mux(last, below, line));
    keep(
        nextPixel,
        mux(
            last,
            below,
            pixel.add(Constants.named(m, "column_stride", "", pixel, FrameRate.COLUMN_STRIDE))));
    return m.wire("mask", pixel.high(bits));
  }

  private void keep(Register state, Signal next) {
    state.resetTo(0).nextWhen(accept.or(restart), mux(restart, 0, next));
  }
}
