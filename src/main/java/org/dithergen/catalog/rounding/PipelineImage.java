package org.dithergen.catalog.rounding;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Replica;
import org.dithergen.hdl.Signal;

/**
 * What a pipeline's registers hold for one beat, as logic without registers. It covers those that
 * depend on the beat's samples alone.
 */
final class PipelineImage {
  private final ModuleBuilder m;
  private final Image found;
  private final Netlist netlist;
  private final String prefix;
  private final Function<String, Optional<Staged>> inputs;
  private final Map<Integer, Optional<Staged>> known = new HashMap<>();
  private final Map<Integer, PipelineImage> cells = new HashMap<>();

  /**
   * A register, by its path in the Verilog, and its value so many moves after the beat came.
   *
   * @param stays whether only constants feed it, so that it has that value in later stages too
   */
  record Held(String path, int stage, Signal value, boolean stays) {}

  /** The registers, and the named wires by their paths. */
  record Image(List<Held> registers, Map<String, Signal> wires) {}

  private record Staged(Signal value, int stage, boolean stays) {}

  private PipelineImage(
      ModuleBuilder m,
      Image found,
      Module module,
      String prefix,
      Function<String, Optional<Staged>> inputs) {
    this.m = m;
    this.found = found;
    this.netlist = module.netlist();
    this.prefix = prefix;
    this.inputs = inputs;
  }

  /** Given the samples by the names of their ports. */
  static Image of(ModuleBuilder m, Module block, Map<String, Signal> samples) {
    Image found = new Image(new ArrayList<>(), new HashMap<>());
    new PipelineImage(
            m,
            found,
            block,
            "",
            port ->
                Optional.ofNullable(samples.get(port))
                    .map(value -> new Staged(value.asUnsigned(), 0, false)))
        .visitAll();
    return found;
  }

  private void visitAll() {
    IntStream.range(0, netlist.nodes().size()).forEach(this::image);
    IntStream.range(0, netlist.cells().size()).forEach(index -> cell(index).visitAll());
  }

  private PipelineImage cell(int index) {
    Netlist.Cell cell = netlist.cells().get(index);
    return cells.computeIfAbsent(
        index,
        unused ->
            new PipelineImage(
                m,
                found,
                cell.module(),
                prefix + cell.label().name() + ".",
                port -> image(requireNonNull(cell.inputs().get(port)))));
  }

  private Optional<Staged> image(int id) {
    // A node that is met again while it is worked out depends on the past.
    Optional<Staged> image = known.putIfAbsent(id, Optional.empty());
    if (image == null) {
      image = workOut(netlist.node(id));
      known.put(id, image);
    }
    return image;
  }

  private Optional<Staged> workOut(Node node) {
    if (node instanceof Node.Input input) {
      return inputs.apply(input.label().name());
    } else if (node instanceof Node.CellOutput output) {
      PipelineImage inner = cell(output.cell());
      return inner.image(requireNonNull(inner.netlist.outputs().get(output.port())));
    } else if (node instanceof Node.Register register) {
      Optional<Staged> image =
          image(register.next()).map(next -> new Staged(next.value, next.stage + 1, next.stays));
      image.ifPresent(
          held ->
              found.registers.add(
                  new Held(prefix + register.label().name(), held.stage, held.value, held.stays)));
      return image;
    } else if (node instanceof Node.Wire wire) {
      Optional<Staged> image = image(wire.driver());
      image.ifPresent(named -> found.wires.put(prefix + wire.label().name(), named.value));
      return image;
    } else if (node instanceof Node.Parameter || node instanceof Node.MemoryRead) {
      return Optional.empty();
    }
    List<Staged> operands =
        Arrays.stream(node.operands()).mapToObj(this::image).flatMap(Optional::stream).toList();
    return operands.size() < node.operands().length
        ? Optional.empty()
        : Optional.of(
            new Staged(
                Replica.of(m, node, operands.stream().map(Staged::value).toList()),
                operands.stream().mapToInt(Staged::stage).max().orElse(0),
                operands.stream().allMatch(Staged::stays)));
  }
}
