package org.dithergen.synth.energy;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dithergen.text.Spelling;

/**
 * A Liberty expression of a cell's pins and state. Its argument has a bit for each of their names.
 */
final class Logic {
  private static final Pattern TOKEN = Pattern.compile("[\\w.\\[\\]]+|\\S");
  private static final int MOST_TOKENS = 1000;

  private final String text;
  private final List<String> names;
  private final Deque<String> tokens;

  private Logic(String text, List<String> names) {
    this.text = text;
    this.names = names;
    tokens =
        TOKEN
            .matcher(text)
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toCollection(ArrayDeque::new));
  }

  static IntPredicate parse(String text, List<String> names) {
    Logic logic = new Logic(text, names);
    logic.require(logic.tokens.size() <= MOST_TOKENS);
    IntPredicate all = logic.or();
    logic.require(logic.tokens.isEmpty());
    return all;
  }

  private void require(boolean holds) {
    if (!holds) {
      throw new LibertyException(
          Spelling.quoted(text) + " is no expression of " + String.join(", ", names));
    }
  }

  private boolean take(String... symbols) {
    boolean found = Arrays.asList(symbols).contains(tokens.peek());
    if (found) {
      tokens.remove();
    }
    return found;
  }

  private IntPredicate or() {
    IntPredicate result = and();
    while (take("+", "|")) {
      result = result.or(and());
    }
    return result;
  }

  /** Two operands side by side are an AND too. */
  private IntPredicate and() {
    IntPredicate result = xor();
    while (take("*", "&") || (!tokens.isEmpty() && !"+|)".contains(tokens.element()))) {
      result = result.and(xor());
    }
    return result;
  }

  private IntPredicate xor() {
    IntPredicate result = operand();
    while (take("^")) {
      IntPredicate left = result;
      IntPredicate right = operand();
      result = bits -> left.test(bits) != right.test(bits);
    }
    return result;
  }

  private IntPredicate operand() {
    IntPredicate result;
    if (take("!")) {
      result = operand().negate();
    } else if (take("(")) {
      result = or();
      require(take(")"));
    } else if (take("0")) {
      result = bits -> false;
    } else if (take("1")) {
      result = bits -> true;
    } else {
      require(!tokens.isEmpty());
      int place = names.indexOf(tokens.remove());
      require(place >= 0);
      result = bits -> (bits >> place & 1) != 0;
    }
    while (take("'")) {
      result = result.negate();
    }
    return result;
  }
}
