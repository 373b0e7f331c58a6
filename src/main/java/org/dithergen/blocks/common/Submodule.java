package org.dithergen.blocks.common;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;

/** A module whose ports are each declared together with what it meets in the parent. */
public final class Submodule {
  public final ModuleBuilder m;
  private final ModuleBuilder parent;
  private final String name;
  private final Map<String, Signal> inputs = new LinkedHashMap<>();
  private final Map<String, Wire> outputs = new LinkedHashMap<>();

  public Submodule(ModuleBuilder parent, String name, String description) {
    this.m = new ModuleBuilder(name).describe(description);
    this.parent = parent;
    this.name = name;
  }

  /** Brings one of the parent's signals in. One with no bits needs no port. */
  public Signal input(String port, String comment, Signal outside) {
    inputs.put(port, outside);
    return m.comment(comment).input(port, outside.shape());
  }

  /** Brings signals in on the ports NAME0, NAME1, ...; the comment has a %s for their number. */
  public List<Signal> inputs(String port, String comment, List<Signal> outside) {
    return IntStream.range(0, outside.size())
        .mapToObj(i -> input(port + i, comment.formatted(i), outside.get(i)))
        .toList();
  }

  /** Brings a signal out, onto a wire of the parent that has the port's name. */
  public Signal output(String port, String comment, Signal inside) {
    Wire outside = parent.wire(port, inside.shape());
    output(port, comment, inside, outside);
    return outside;
  }

  /** Brings a signal out, onto a wire that the parent has already used. */
  public void output(String port, String comment, Signal inside, Wire outside) {
    m.comment(comment).output(port, inside);
    outputs.put(port, outside);
  }

  /** As {@link #inputs}, the other way. */
  public List<Signal> outputs(String port, String comment, List<Signal> inside) {
    return IntStream.range(0, inside.size())
        .mapToObj(i -> output(port + i, comment.formatted(i), inside.get(i)))
        .toList();
  }

  public void place() {
    place(name);
  }

  /** Places it under another name than its own. */
  public void place(String label) {
    Instance instance = parent.instance(label, m.build());
    inputs.forEach(instance::connect);
    outputs.forEach(
        (port, wire) -> wire.drive(wire.width() == 0 ? wire.constant(0) : instance.output(port)));
  }
}
