package org.dithergen.verilog;

import java.math.BigInteger;
import java.util.List;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;

/** Writes the always blocks of registers and memories. */
final class Processes {
  private static final String CLOCKED = "  always @(posedge clk";

  private final Netlist netlist;
  private final Nets nets;
  private final Expressions expressions;
  private final Reset reset;

  Processes(Netlist netlist, Nets nets, Expressions expressions, Reset reset) {
    this.netlist = netlist;
    this.nets = nets;
    this.expressions = expressions;
    this.reset = reset;
  }

  String register(int id, Node.Register register) {
    String target = nets.name(id) + " <= ";
    String update = when(register.enable()) + target + expressions.use(register.next()) + ";";
    if (register.reset() == Node.NONE) {
      return block(update);
    }
    String edge = reset.isActiveLow() ? " or negedge " : " or posedge ";
    String active = (reset.isActiveLow() ? "!" : "") + reset.port();
    return CLOCKED
        + (reset.isAsynchronous() ? edge + reset.port() : "")
        + ")\n"
        + Text.statement(
            "    ", "if (" + active + ") " + target + expressions.use(register.reset()) + ";")
        + Text.statement("    ", "else " + update);
  }

  String write(int memory) {
    List<Integer> port = netlist.memories().get(memory).write();
    return block(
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
      return block(when(read.enable()) + target + word(read.memory(), read.address()) + ";");
    }
    // A case statement is the one form of ROM that needs no initial block.
    int addressWidth = Math.max(1, netlist.node(read.address()).width());
    StringBuilder out =
        new StringBuilder(block(when(read.enable()) + "case (" + address(read.address()) + ")"));
    for (int address = 0; address < contents.size(); address++) {
      String key = Text.literal(addressWidth, BigInteger.valueOf(address));
      String value = Text.literal(read.width(), contents.get(address));
      out.append(Text.statement("      ", key + ": " + target + value + ";"));
    }
    if (contents.size() < 1 << addressWidth) {
      String zero = Text.literal(read.width(), BigInteger.ZERO);
      out.append(Text.statement("      ", "default: " + target + zero + ";"));
    }
    return out.append("    endcase\n").toString();
  }

  private String word(int memory, int address) {
    boolean oneWord = netlist.memories().get(memory).depth() == 1;
    return nets.memoryName(memory) + (oneWord ? "" : "[" + address(address) + "]");
  }

  private String address(int id) {
    return netlist.node(id).width() == 0 ? "1'b0" : expressions.use(id);
  }

  private String when(int enable) {
    boolean always =
        netlist.node(enable) instanceof Node.Constant constant && constant.value().signum() != 0;
    return always ? "" : "if (" + expressions.use(enable) + ") ";
  }

  private static String block(String statement) {
    return CLOCKED + ")\n" + Text.statement("    ", statement);
  }
}
