package org.dithergen.blocks.top;

import static java.util.Objects.requireNonNull;

import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Shape;

/** What every top around a block shows of it unchanged. */
final class PassedOn {
  private PassedOn() {}

  /** Gives the top each of the block's parameters, with its default and its comment. */
  static void parameters(ModuleBuilder m, Instance core, Module block) {
    for (Node node : block.netlist().nodes()) {
      if (node instanceof Node.Parameter parameter) {
        String name = parameter.label().name();
        Shape shape = requireNonNull(block.parameters().get(name));
        core.parameter(
            name,
            m.comment(block.comment(name))
                .parameter(name, shape, shape.wrap(parameter.fallback())));
      }
    }
  }
}
