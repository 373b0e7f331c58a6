package org.dithergen.hdl;

import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.dithergen.Internal;

/** Which names every downstream tool accepts. */
@Internal
public final class Names {
  /** Leaves room for prefixes within the 255 bytes of a file name. */
  static final int MAX_LENGTH = 100;

  private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
  private static final Set<String> CLOCKING = Set.of("clk", "rst", "rst_n");

  // IEEE 1364-2005 and 1800-2017, then the words that Verilator and Icarus reserve besides.
  private static final Set<String> KEYWORDS =
      Set.of(
          """
          accept_on alias always always_comb always_ff always_latch and assert assign assume
          automatic before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez
          cell chandle checker class clocking cmos config const constraint context continue cover
          covergroup coverpoint cross deassign default defparam design disable dist do edge else
          end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup
          endinterface endmodule endpackage endprimitive endprogram endproperty endsequence
          endspecify endtable endtask enum event eventually expect export extends extern final
          first_match for force foreach forever fork forkjoin function generate genvar global
          highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir
          include initial inout input inside instance int integer interconnect interface intersect
          join join_any join_none large let liblist library local localparam logic longint
          macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
          noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge
          primitive priority program property protected pull0 pull1 pulldown pullup
          pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real
          realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
          rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint
          shortreal showcancelled signed small soft solve specify specparam static string strong
          strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged
          task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1
          triand trior trireg type typedef union unique unique0 unsigned until until_with untyped
          use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard
          wire with within wor xnor xor
          bool mailbox process semaphore std wone wreal
          """
              .split("\\s+"));

  private Names() {}

  /** Whether a Verilog or SystemVerilog tool reserves the word, or it names a clock or reset. */
  public static boolean isReserved(String name) {
    return KEYWORDS.contains(name) || CLOCKING.contains(name);
  }

  /** Why the name cannot be a port, parameter or module, which are never renamed. */
  public static Optional<String> fixedNameProblem(String name) {
    if (KEYWORDS.contains(name)) {
      return Optional.of("is a Verilog or SystemVerilog keyword; choose another name");
    }
    if (CLOCKING.contains(name)) {
      return Optional.of("belongs to the implicit clock or reset port; choose another name");
    }
    return spellingProblem(name);
  }

  /** Why the name cannot be used at all. */
  static Optional<String> spellingProblem(String name) {
    if (name.length() > MAX_LENGTH) {
      return Optional.of("is longer than " + MAX_LENGTH + " characters; shorten it");
    }
    return IDENTIFIER.matcher(name).matches()
        ? Optional.empty()
        : Optional.of("is not a legal name; use letters, digits and _, and no digit first");
  }
}
