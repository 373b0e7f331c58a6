package org.dithergen.blocks.stream;

import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/** The three wires that carry frames. */
public record PulseStream(Signal valid, Signal pulse, Signal last) {
  /** The stream one cycle later, with pulse and last low between frames. */
  public static PulseStream registered(ModuleBuilder m, String name, PulseStream in) {
    return new PulseStream(
        m.delay(name + "_valid", in.valid).resetTo(0),
        m.delay(name, in.pulse.and(in.valid.repeat(in.pulse.width()))).resetTo(0),
        m.delay(name + "_last", in.last).resetTo(0));
  }

  /** The outputs of an instance that sends frames. */
  public static PulseStream from(Instance sender) {
    return new PulseStream(
        sender.output("pulse_valid"), sender.output("pulse"), sender.output("pulse_last"));
  }

  /** Makes this the module's outputs pulse_valid, pulse and pulse_last. */
  public void send(ModuleBuilder m, int length, String frame) {
    m.burstSender("pulse", length).valid(valid).data("pulse", pulse).data("pulse_last", last);
    m.commentPort("pulse", "One pulse of " + frame + "; low between frames.");
    m.commentPort("pulse_last", "High with the frame's last pulse.");
  }
}
