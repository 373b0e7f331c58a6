package org.dithergen.blocks.floating;

import java.util.function.Function;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/**
 * A sample in the result's format, not yet rounded. A flag has no bits where it cannot be high, or
 * changes nothing.
 *
 * @param magnitude see {@link Window}
 * @param beyond whether the sample is infinite, or its exponent past the result's greatest
 * @param infinite whether the sample is infinite or NaN
 */
public record Aligned(Signal sign, Signal magnitude, Signal beyond, Signal infinite, Signal nan) {
  /** A sample that is finite and has an exponent in range. */
  static Aligned inRange(Signal sign, Signal magnitude) {
    return new Aligned(sign, magnitude, sign.low(0), sign.low(0), sign.low(0));
  }

  /** Makes these a module's outputs. */
  void export(ModuleBuilder m, Window window) {
    each(window, (name, comment, value) -> m.comment(comment).output(name, value));
  }

  /** The outputs of an instance of a module that has exported them. */
  static Aligned from(Instance instance, Module module) {
    Signal sign = instance.output("sign");
    Function<String, Signal> flag =
        name -> module.port(name).isPresent() ? instance.output(name) : sign.low(0);
    return new Aligned(
        sign,
        instance.output("magnitude"),
        flag.apply("beyond"),
        flag.apply("infinite"),
        flag.apply("nan"));
  }

  /** Adds inputs of the same shapes to another module. */
  Aligned inputs(ModuleBuilder m, Window window) {
    return each(window, (name, comment, value) -> m.comment(comment).input(name, value.width()));
  }

  /** Drives the inputs that {@link #inputs} has added. */
  void connect(Instance instance, Window window) {
    each(
        window,
        (name, comment, value) -> {
          instance.connect(name, value);
          return value;
        });
  }

  private interface PortAction {
    Signal apply(String name, String comment, Signal value);
  }

  private Aligned each(Window window, PortAction action) {
    return new Aligned(
        action.apply("sign", "High for a negative sample.", sign),
        action.apply("magnitude", window.format(), magnitude),
        action.apply("beyond", "High if the sample is past every exponent of the result.", beyond),
        action.apply("infinite", "High if the sample is not finite.", infinite),
        action.apply("nan", "High if the sample is NaN.", nan));
  }
}
