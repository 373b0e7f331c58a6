package org.dithergen.verilog;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;

/** Writes the always blocks of registers and memories. */
final class Processes {
  /** Keeps a process to about a screen. */
  private static final int MOST_REGISTERS = 16;

  private final Module module;
  private final Netlist netlist;
  private final Nets nets;
  private final Expressions expressions;
  private final Reset reset;

  Processes(Module module, Netlist netlist, Nets nets, Expressions expressions, Reset reset) {
    this.module = module;
    this.netlist = netlist;
    this.nets = nets;
    this.expressions = expressions;
    this.reset = reset;
  }

  /** The processes of registers that belong together: those with a reset, and those without. */
  List<String> registers(List<Integer> ids) {
    List<String> processes = new ArrayList<>();
    for (boolean resets : List.of(true, false)) {
      List<Integer> alike =
          ids.stream().filter(id -> (register(id).reset() != Node.NONE) == resets).toList();
      for (int first = 0; first < alike.size(); first += MOST_REGISTERS) {
        Statements body = new Statements();
        alike
            .subList(first, Math.min(alike.size(), first + MOST_REGISTERS))
            .forEach(id -> update(id, body));
        processes.add(process(resets, body.text("    ")));
      }
    }
    return processes;
  }

  private Node.Register register(int id) {
    return (Node.Register) netlist.node(id);
  }

  private void update(int id, Statements body) {
    Node.Register register = register(id);
    Statements place = body;
    if (register.reset() != Node.NONE) {
      Statements.Choice resetting = body.when(resets(module, reset, true));
      resetting.then().assign(nets.name(id), expressions.use(register.reset()));
      place = resetting.otherwise();
    }
    if (!isAlways(register.enable())) {
      place = place.when(expressions.use(register.enable())).then();
    }
    int value = register.next();
    while (nets.isBranch(value) && netlist.node(value) instanceof Node.Mux mux) {
      Statements.Choice choice = place.when(expressions.use(mux.select()));
      if (mux.whenHigh() == id) {
        choice.then().hold(nets.name(id));
      } else {
        choice.then().assign(nets.name(id), expressions.use(mux.whenHigh()));
      }
      place = choice.otherwise();
      value = mux.whenLow();
    }
    if (value != id || !nets.isBranch(register.next())) {
      place.assign(nets.name(id), expressions.use(value));
    }
  }

  String write(int memory) {
    List<Integer> port = netlist.memories().get(memory).write();
    return processOf(
        when(port.get(0))
            + word(memory, port.get(1))
            + " <= "
            + expressions.use(port.get(2))
            + ";");
  }

  String read(int id, Node.MemoryRead read) {
    List<BigInteger> contents = netlist.memories().get(read.memory()).contents();
    String target = nets.name(id) + " <= ";
    if (contents.isEmpty()) {
      return processOf(when(read.enable()) + target + word(read.memory(), read.address()) + ";");
    }
    // A case statement is the one form of ROM that needs no initial block.
    int addressWidth = Math.max(1, netlist.node(read.address()).width());
    StringBuilder out =
        new StringBuilder(
            Text.statement("    ", when(read.enable()) + "case (" + address(read.address()) + ")"));
    for (int address = 0; address < contents.size(); address++) {
      String key = Text.literal(addressWidth, BigInteger.valueOf(address));
      String value = Text.literal(read.width(), contents.get(address));
      out.append(Text.statement("      ", key + ": " + target + value + ";"));
    }
    if (contents.size() < 1 << addressWidth) {
      String zero = Text.literal(read.width(), BigInteger.ZERO);
      out.append(Text.statement("      ", "default: " + target + zero + ";"));
    }
    return process(false, out + "    endcase\n");
  }

  private String word(int memory, int address) {
    boolean oneWord = netlist.memories().get(memory).depth() == 1;
    return nets.memoryName(memory) + (oneWord ? "" : "[" + address(address) + "]");
  }

  private String address(int id) {
    return netlist.node(id).width() == 0 ? "1'b0" : expressions.use(id);
  }

  private boolean isAlways(int enable) {
    return netlist.node(enable) instanceof Node.Constant constant && constant.value().signum() != 0;
  }

  private String when(int enable) {
    return isAlways(enable) ? "" : "if (" + expressions.use(enable) + ") ";
  }

  private String processOf(String statement) {
    return process(false, Text.statement("    ", statement));
  }

  private String process(boolean resets, String body) {
    return head(module, reset, resets) + body + "  end\n";
  }

  /** The first line of a process. */
  static String head(Module module, Reset reset, boolean resets) {
    String edge = reset.isActiveLow() ? " or negedge " : " or posedge ";
    return "  always @(posedge "
        + module.clocking().clock()
        + (resets && reset.isAsynchronous() ? edge + reset.port(module) : "")
        + ") begin\n";
  }

  /** The condition that the reset acts, or that it does not. */
  static String resets(Module module, Reset reset, boolean acting) {
    return (reset.isActiveLow() == acting ? "!" : "") + reset.port(module);
  }
}
