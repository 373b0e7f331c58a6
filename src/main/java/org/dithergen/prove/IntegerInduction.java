package org.dithergen.prove;

import static org.dithergen.prove.IntegerTerms.call;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.support.Scratch;
import org.dithergen.tools.Tool;

/**
 * Proves an arithmetic proof's assertions from its assumptions, with Z3. Each must hold in the
 * cycle after a reset, and in the cycle after one in which all did.
 */
final class IntegerInduction {
  private IntegerInduction() {}

  private static final int QUICK_SECONDS = 2;

  /** Products become sums of monomials in each case, which leaves little that is not linear. */
  private static final String CHECK =
      "(check-sat-using (then simplify propagate-values blast-term-ite (using-params simplify :som true) smt))\n";

  /** The assertion may lean on those before it in its own cycle too, so all must be proved. */
  static Answer prove(Netlist arithmetic, Netlist.Condition goal, int seconds) throws IOException {
    BitSet own = state(arithmetic, goal.node());
    BitSet all = (BitSet) own.clone();
    arithmetic.checks().stream()
        .limit(arithmetic.checks().indexOf(goal))
        .filter(condition -> condition.check().kind() == Check.Kind.ASSERTION)
        .forEach(condition -> all.or(state(arithmetic, condition.node())));
    // Facts that the goal does not need slow the solver down, so at first few are given.
    List<String> scripts =
        new ArrayList<>(
            List.of(
                lemma(arithmetic, goal),
                script(arithmetic, goal, own),
                script(arithmetic, goal, all),
                corollary(arithmetic, goal, all)));
    for (int limit : new int[] {Math.min(QUICK_SECONDS, seconds), seconds}) {
      for (String script : List.copyOf(scripts)) {
        Answer answer = solve(script, limit);
        if (answer == Answer.HOLDS) {
          return answer;
        } else if (answer == Answer.FAILS) {
          scripts.remove(script);
        }
      }
    }
    return scripts.isEmpty() ? Answer.FAILS : Answer.NO_TIME;
  }

  private static Answer solve(String script, int seconds) throws IOException {
    try (Scratch scratch = new Scratch()) {
      scratch.write(Map.of("goal.smt2", script));
      return switch (Tool.Z3
          .runWithin(scratch.folder(), List.of("-smt2", "goal.smt2"), Duration.ofSeconds(seconds))
          .orElse("")
          .strip()) {
        case "unsat" -> Answer.HOLDS;
        case "sat" -> Answer.FAILS;
        default -> Answer.NO_TIME;
      };
    }
  }

  /** The goal as a law of arithmetic, with an unknown for each named number. */
  private static String lemma(Netlist arithmetic, Netlist.Condition goal) {
    StringBuilder script = new StringBuilder();
    String holds = new IntegerTerms(arithmetic, script, "any", true).isHigh(goal.node());
    return script
        + call("assert", call("not", holds))
        + "\n(check-sat-using (then simplify blast-term-ite qfnra-nlsat))\n";
  }

  /** The goal from the facts of its own cycle alone, whatever came before it. */
  private static String corollary(Netlist arithmetic, Netlist.Condition goal, BitSet relevant) {
    StringBuilder script = new StringBuilder();
    return ended(
        arithmetic, goal, relevant, new IntegerTerms(arithmetic, script, "now", false), script);
  }

  /** Facts about other state than the relevant are left out, which cannot make a goal hold. */
  private static String script(Netlist arithmetic, Netlist.Condition goal, BitSet relevant) {
    StringBuilder script = new StringBuilder("(declare-const was_reset Bool)\n");
    IntegerTerms before = new IntegerTerms(arithmetic, script, "before", false);
    IntegerTerms now = new IntegerTerms(arithmetic, script, "now", false);
    for (int id : relevant.stream().toArray()) {
      if (arithmetic.node(id) instanceof Node.Register register) {
        String next =
            call(
                "ite",
                before.isHigh(register.enable()),
                before.value(register.next()),
                before.value(id));
        now.fix(
            id,
            register.reset() == Node.NONE
                ? next
                : call("ite", "was_reset", before.value(register.reset()), next));
      }
    }
    facts(arithmetic, relevant)
        .map(fact -> call("or", "was_reset", before.isHigh(fact.node())))
        .toList()
        .forEach(fact -> script.append(call("assert", fact)).append('\n'));
    return ended(arithmetic, goal, relevant, now, script);
  }

  private static Stream<Netlist.Condition> facts(Netlist arithmetic, BitSet relevant) {
    return arithmetic.checks().stream()
        .filter(fact -> state(arithmetic, fact.node()).stream().allMatch(relevant::get));
  }

  /** Adds what is known in the goal's cycle, and that the goal fails. */
  private static String ended(
      Netlist arithmetic,
      Netlist.Condition goal,
      BitSet relevant,
      IntegerTerms now,
      StringBuilder script) {
    int position = arithmetic.checks().indexOf(goal);
    List<String> known =
        Stream.concat(
                facts(arithmetic, relevant)
                    .filter(
                        fact ->
                            fact.check().kind() == Check.Kind.ASSUMPTION
                                || arithmetic.checks().indexOf(fact) < position)
                    .map(fact -> now.isHigh(fact.node())),
                Stream.of(call("not", now.isHigh(goal.node()))))
            .toList();
    known.forEach(fact -> script.append(call("assert", fact)).append('\n'));
    return script + CHECK;
  }

  /** The inputs and registers that a node depends on, now or through the past. */
  private static BitSet state(Netlist arithmetic, int node) {
    BitSet seen = new BitSet();
    BitSet state = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(node));
    while (!pending.isEmpty()) {
      int id = pending.pop();
      if (!seen.get(id)) {
        seen.set(id);
        state.set(
            id,
            arithmetic.node(id) instanceof Node.Input
                || arithmetic.node(id) instanceof Node.Register);
        Arrays.stream(arithmetic.node(id).operands()).forEach(pending::push);
      }
    }
    return state;
  }
}
