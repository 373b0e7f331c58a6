package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.Stencil;

/** The samples of a sum in registers, so that all can be read at once. */
final class WindowRegisters {
  private WindowRegisters() {}

  /**
   * Returns a word of all lanes for each term, in the order of the weights. A sample is there two
   * enabled cycles after it is taken.
   *
   * @param starts high as a pixel's last channel is taken
   */
  static List<Signal> place(FilterPorts ports, Signal enable, Signal taken, Signal starts) {
    ModuleBuilder m = ports.m;
    Signal word = FilterPorts.packed(ports.samples);
    Signal newest = m.register("newest", word.width()).nextWhen(enable, word);
    Signal shifts =
        m.wire("shifts", m.register("entering", 1).resetTo(0).nextWhen(enable, taken).and(enable));
    if (ports.stencil.isOfPictures()) {
      return ofPicture(ports, enable, taken, starts, newest, shifts);
    }
    List<Signal> taps = new ArrayList<>();
    for (Signal next = newest; taps.size() < ports.stencil.size(); taps.add(next)) {
      next = m.register("tap" + taps.size(), word.width()).resetTo(0).nextWhen(shifts, next);
    }
    return taps;
  }

  private static List<Signal> ofPicture(
      FilterPorts ports, Signal enable, Signal taken, Signal starts, Signal newest, Signal shifts) {
    ModuleBuilder m = ports.m;
    Stencil stencil = ports.stencil;
    int side = stencil.size();
    int inputs = stencil.inputs();
    int width = newest.width();
    PicturePlace place = PicturePlace.follow(m, stencil, starts, ports.last);
    Signal above =
        m.register("entering_above", place.above().width()).nextWhen(enable, place.above());
    Signal column = newest;
    Signal fresh = m.constant(1, 0);
    if (side > 1) {
      Memory lines = m.ram("lines", Shape.unsigned((side - 1) * width), stencil.line() * inputs);
      Register address = m.register("line_address", lines.addressWidth()).resetTo(0);
      address.nextWhen(taken, mux(starts.and(place.lineEnds()), 0, address.add(1)));
      m.comment("The sample, and those above it, the highest first.");
      column = m.wire("column", concat(lines.read("line_word", enable, address), newest));
      lines.write(
          shifts,
          m.register("entering_address", address.width()).nextWhen(enable, address),
          column.low((side - 1) * width));
      fresh = m.register("starts_line", 1).nextWhen(enable, address.any().not());
    }
    Signal[] terms = new Signal[stencil.terms()];
    for (int row = 0; row < side; row++) {
      Signal next = column.slice((side - 1 - row) * width, width);
      next = row == side - 1 ? next : mux(above.le(row), next, 0);
      for (int beat = side * inputs - 1; beat >= 0; beat--) {
        next =
            m.register("window" + row + "_" + beat, width)
                .nextWhen(shifts, beat == side * inputs - 1 ? next : mux(fresh, 0, next));
        terms[(beat % inputs * side + row) * side + beat / inputs] = next;
      }
    }
    return List.of(terms);
  }
}
